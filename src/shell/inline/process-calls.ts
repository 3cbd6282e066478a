// Calls that reach out of a script: its output, its environment, the network and other programs.
import { pathOf, release, write } from '../access.ts';
import { DOWNLOADED, HOLE, isKnown, LOADED } from '../holes.ts';
import { environment } from '../programs/builtins.ts';
import type { Table } from '../programs/program.ts';
import { emit, subshell } from '../shell.ts';
import { load, valueOfVariable } from '../variables.ts';
import type { Call, Implementation } from './call.ts';
import { isEnvironment, isKind, textOf, type Value } from './values.ts';

function runCommand({ shell, args, folder }: Call, first: string): Value {
  const list = args.find((arg) => isKind(arg, 'list'));
  const words = list && [...(list === args[0] ? [] : [first]), ...list.items.map(textOf)];
  if (!isKnown((folder ?? '') + (words?.join('') ?? first))) return HOLE;
  const inner = subshell(shell, { cwd: pathOf(shell, folder ?? '.') });
  return words ? shell.trace.runProgram(inner, words) : shell.trace.runScript(inner, first, 'bash');
}

/** What a call's arguments give away when they are printed. */
export const shown = ({ shell, args }: Call): string =>
  args.map((arg) => (isEnvironment(arg) ? environment(shell) : textOf(arg))).join('');

export function print(call: Call): undefined {
  const [, file] = call.args;
  if (isKind(file, 'file') && file.isWritable) write(call.shell, file.word, HOLE);
  release(call.shell, shown(call));
}

const loadDotenv = ({ shell, args }: Call, word: string): boolean =>
  load(shell, pathOf(shell, args.length > 0 ? word : '.env'));

const evaluate: Implementation = ({ shell, name, owner }, code) =>
  code === DOWNLOADED && !owner && /^(eval|exec)$/.test(name) ? emit(shell, { kind: 'run-download' }) : undefined;

export const PROCESS_CALLS: Table<Implementation> = {
  'print pprint log info error warn die Error Exception ValueError RuntimeError exit': print,
  'urlopen fetch': () => DOWNLOADED,
  'get text': ({ shell, owner }, text, key) => {
    if (text === LOADED) return valueOfVariable(shell, key);
    return /^(requests|httpx)$/.test(owner) || text === DOWNLOADED ? DOWNLOADED : undefined;
  },
  eval: evaluate,
  'load_dotenv loadEnvFile': (call, word) => void loadDotenv(call, word),
  dotenv_values: (call, word) => (loadDotenv(call, word) ? LOADED : HOLE),
  'system popen execSync execFileSync spawnSync shell_exec check_call check_output Popen': runCommand,
  'run call exec spawn': (call, first) =>
    /subprocess|child_process|^(cp|pty)$/.test(call.owner) || (!call.owner && isKind(call.args[0], 'list'))
      ? runCommand(call, first)
      : evaluate(call, first, ''),
  'cwd getcwd pwd': ({ shell }) => shell.cwd,
  'home homedir': ({ shell }) => valueOfVariable(shell, 'HOME'),
  expanduser: ({ shell }, word) => word.replace(/^~/, () => valueOfVariable(shell, 'HOME')),
  chdir: ({ shell }, word) => void shell.trace.runProgram(shell, ['cd', word]),
};
