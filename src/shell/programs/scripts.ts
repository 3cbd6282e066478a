// Scripts in files: which of them are read, and which are known by their name.
import { basename } from 'node:path';
import { HOOK_SCRIPT } from '../../project/layout.ts';
import { toPosix } from '../../project/project.ts';
import { exposeIfFile, pathOf } from '../access.ts';
import { isInCache } from '../build-output.ts';
import { storedText } from '../disk.ts';
import { DOWNLOADED, isKnown } from '../holes.ts';
import { emit, mayLookUp, type Shell, subshell, takeInput } from '../shell.ts';
import { SCRIPT_NAME } from './network.ts';
import { belay, claude } from './system.ts';

const MAX_STORED_SCRIPT_BYTES = 20_000;
const SHELL_SHEBANG = /^#!.*\b(ba|da)?sh\b/;
const BRANCHES = /(^|[;&|({])\s*(if|case|while|until|test|\[\[?)\s/m;
/** A script without one of these does nothing that is asked about beforehand, and is not worth a pass of its own. */
const GRAVE_WORDS = /belay|\bgit\b|\brm|rimraf|remove_?(tree|sync)|\/dev\/(?!null|std)/i;

/** A script's text, where the command itself supplies it. */
export function suppliedText(shell: Shell, word: string | undefined): string | undefined {
  if (word === undefined || word === '-' || word === '/dev/stdin') return takeInput(shell);
  return shell.trace.pipes.get(word) ?? shell.trace.disk.writtenText(pathOf(shell, word));
}

/** A script that the agent wrote earlier. Only a shell script without branches is sure to do all that it says. */
function agentsScript(shell: Shell, word: string): string | undefined {
  const { disk, host } = shell.trace;
  const path = pathOf(shell, word);
  if (disk.kindOf(path) !== 'file' || isInCache(path)) return undefined;
  const file = disk.origin(path);
  const text = storedText(file, MAX_STORED_SCRIPT_BYTES);
  const isShell = SHELL_SHEBANG.test(text) || (!text.startsWith('#!') && path.endsWith('.sh'));
  const isStraight = isShell && !BRANCHES.test(text);
  if (!isKnown(text) || !(isStraight || GRAVE_WORDS.test(text))) return undefined;
  if (host.isSecret(file) || !host.createdByAgent(file)) return undefined;
  return isStraight || mayLookUp(shell, 'scripts') ? text : undefined;
}

/** Undefined for a script that is left to the sweep. */
export const scriptText = (shell: Shell, word: string | undefined): string | undefined =>
  suppliedText(shell, word) ?? agentsScript(shell, word ?? '');

/** A script runs under its own name, and Belay's and the client's are recognised however they are reached. */
export function startScript(shell: Shell, word: string, args: string[]): void {
  const { disk } = shell.trace;
  const path = pathOf(shell, word);
  const real = toPosix(isKnown(path) ? disk.origin(disk.target(path)) : path).toLowerCase();
  // An interpreter quotes the lines that it cannot make sense of.
  exposeIfFile(shell, word);
  emit({ ...shell, command: [basename(word).toLowerCase(), ...args] }, { kind: 'run' });
  if (real.endsWith(`/${HOOK_SCRIPT}`)) emit(shell, { kind: 'run-hook' });
  else if (/\/belay\/cli\.cjs$|\/belay(\.c?js)?$/.test(real)) belay(shell, args);
  else if (/\/claude-code\/cli\.m?js$/.test(real)) claude(shell, args);
}

/** A file that is run by its path. */
export function runFile(shell: Shell, word: string, args: string[]): string | undefined {
  const text = scriptText(shell, word);
  startScript(shell, word, args);
  // A downloaded binary is a tool being installed: there is nothing in it to read first.
  if (text === undefined || (text === DOWNLOADED && !SCRIPT_NAME.test(word))) return undefined;
  const [first = '', second = ''] = /^#! *(.*)/.exec(text)?.[1]?.split(' ') ?? ['sh'];
  const interpreter = basename(first) === 'env' ? second : basename(first);
  return shell.trace.runProgram(subshell(shell), [interpreter, word, ...args]);
}
