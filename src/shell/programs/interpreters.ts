// Shells and language runtimes: programs whose argument or input is itself a program.
import { exposeIfFile, pathOf } from '../access.ts';
import { runPerl } from '../edits/perl.ts';
import { DOWNLOADED, isKnown } from '../holes.ts';
import { runInline } from '../inline/run.ts';
import type { Language } from '../inline/tokens.ts';
import { parseOptions } from '../options.ts';
import { emit, markOpaque, type Shell, subshell } from '../shell.ts';
import { load } from '../variables.ts';
import { TRACING } from './builtins.ts';
import { transform } from './editors.ts';
import { bunAsManager } from './packages.ts';
import type { Program, Table } from './program.ts';
import { readAll } from './readers.ts';
import { scriptText, startScript, suppliedText } from './scripts.ts';

function runShellScript(
  shell: Shell,
  script: string,
  [name = 'bash', ...args]: readonly string[],
  traces: boolean,
): string {
  const inner = subshell(shell);
  inner.variables.set('0', [name]).set('@', args);
  if (traces) inner.variables.set(TRACING, []);
  return shell.trace.runScript(inner, script, 'bash');
}

function runCode(shell: Shell, language: Language, code: string, args: readonly string[]): undefined {
  if (code.trimStart().startsWith(DOWNLOADED)) emit(shell, { kind: 'run-download' });
  if (/<>|\bARGF\b|\bfileinput\b/.test(code)) for (const word of args) exposeIfFile(shell, word);
  runInline(shell, language, code, args);
}

const posixShell: Program = (shell, args) => {
  const options = parseOptions(args, 'o= O= rcfile|init-file=', { inOrder: true });
  const [first, ...rest] = options.operands;
  if (options.has('n', 'version')) return undefined;
  if (options.has('l', 'i', 'login', 'rcfile')) markOpaque(shell);
  if (options.has('c')) return runShellScript(shell, first ?? '', rest, options.has('x', 'v'));
  const script = scriptText(shell, options.has('s') ? undefined : first);
  markOpaque(shell);
  if (script !== undefined)
    return runShellScript(
      shell,
      script,
      options.has('s') ? ['bash', ...options.operands] : options.operands,
      options.has('x', 'v'),
    );
  startScript(shell, first ?? '', rest);
  return undefined;
};

/** In `spec`, the option `code` holds a program, and `check` only checks one. */
const runtime =
  (language: Language, spec: string): Program =>
  (shell, args) => {
    const options = parseOptions(args, spec, { inOrder: true });
    const [script, ...rest] = options.operands;
    markOpaque(shell);
    if (options.has('check', 'version')) return undefined;
    if (options.has('code')) return runCode(shell, language, options.values('code').join('\n'), options.operands);
    const code = scriptText(shell, script);
    if (script) startScript(shell, script, rest);
    return code === undefined ? undefined : runCode(shell, language, code, options.operands);
  };

const NODE = 'code|e|eval= r|require= import= loader= env-file|env-file-if-exists= input-type= check|c version|v';
const runNode = runtime('javascript', NODE);
const node: Program = (outer, args) => {
  const shell = subshell(outer);
  // `-p` takes the code itself, or stands before an `-e` that does.
  const at = args.findIndex((arg) => /^(-pe?|--print)$/.test(arg));
  const [code = '', ...rest] = args.slice(at + (args[at + 1] === '-e' ? 2 : 1));
  const prints = at >= 0 && parseOptions(args.slice(0, at), NODE).operands.length === 0;
  const words = prints ? [...args.slice(0, at), '-e', `console.log(${code})`, ...rest] : args;
  const options = parseOptions(words, NODE, { inOrder: true });
  const preloaded = [...options.values('r'), ...options.values('import')].includes('dotenv/config') ? ['.env'] : [];
  for (const word of [...options.values('env-file'), ...preloaded]) load(shell, pathOf(shell, word));
  return runNode(shell, words);
};

const runPython = runtime('python', 'code|c= W= X= version|V');
const python: Program = (shell, args) => {
  const at = args.indexOf('-m');
  if (at < 0 || args.slice(0, at).some((arg) => !arg.startsWith('-') || arg === '-c')) return runPython(shell, args);
  markOpaque(shell);
  const [module = '', ...rest] = args.slice(at + 1);
  if (module === 'json.tool') readAll(shell, parseOptions(rest, 'indent=').operands.slice(0, 1));
  return /^(pip|uv|poetry|base64)$/.test(module) ? shell.trace.runProgram(shell, [module, ...rest]) : undefined;
};

/** Perl and Ruby, which with `-p` or `-n` run their code for each line of some files. */
const lineRuntime = (language: Language): Program => {
  const spec = 'code|e|E= i? M? I? F? r? check|c version|v';
  const run = runtime(language, spec);
  return (shell, args) => {
    const options = parseOptions(args, spec, { inOrder: true });
    if (!options.has('p', 'n')) return run(shell, args);
    const code = options.values('code').join(';');
    const how = { prints: options.has('p'), slurps: options.has('0') };
    const canRun =
      language === 'perl' && isKnown(code) && options.names.every((name) => /^(code|[ipnw07])$/.test(name));
    markOpaque(shell);
    return transform(shell, options.operands, options.value('i'), (text) =>
      canRun ? runPerl(code, text, how) : undefined,
    );
  };
};

const powerShell: Program = (shell, args) => {
  const at = args.findIndex((arg) => /^[-/](c|com\w*|e|ec|enc\w*|f|file)$/i.test(arg));
  const flag = args[at]?.charAt(1).toLowerCase();
  const rest = at < 0 ? args.filter((arg) => !arg.startsWith('-')) : args.slice(at + 1);
  const given = flag === 'e' ? Buffer.from(rest[0] ?? '', 'base64').toString('utf16le') : rest.join(' ');
  const script = flag === 'f' || given === '' || given === '-' ? suppliedText(shell, rest[0]) : given;
  markOpaque(shell);
  return script === undefined ? undefined : shell.trace.runScript(subshell(shell), script, 'powershell');
};

export const INTERPRETERS: Table = {
  'sh bash zsh dash ksh ash fish': posixShell,
  'node nodejs tsx ts-node': node,
  bun: (shell, args) => (/^-|\.[cm]?[jt]s$/.test(args[0] ?? '') ? node : bunAsManager)(shell, args),
  deno: (shell, [verb = '', ...args]) => {
    if (/^(install|add|cache)$/.test(verb)) emit(shell, { kind: 'install', cwd: shell.cwd });
    return node(shell, verb === 'eval' ? ['-e', ...args] : verb === 'run' ? args : [verb]);
  },
  'python py pypy': python,
  perl: lineRuntime('perl'),
  ruby: lineRuntime('ruby'),
  php: runtime('php', 'code|r= d= check|l version|v'),
  'pwsh powershell': powerShell,
  cmd: (shell, args) => {
    const at = args.findIndex((arg) => /^\/{1,2}[ck]$/i.test(arg));
    markOpaque(shell);
    return at < 0 ? undefined : shell.trace.runScript(subshell(shell), args.slice(at + 1).join(' '), 'cmd');
  },
};
