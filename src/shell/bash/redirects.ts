import type { Redirection } from 'unbash';
import { noteLoss, pathOf, peek, read, write } from '../access.ts';
import { asLines, HOLE, LOADED } from '../holes.ts';
import type { Shell } from '../shell.ts';
import { load, settingsIn } from '../variables.ts';
import type { Expander } from './words.ts';

/** Programs that let out nothing of their input. */
const COUNTS_ONLY = /^(wc|(md5|sha\d+)sum|cksum)$/;

function inputFrom(shell: Shell, word: string): string {
  const [name = ''] = shell.command;
  if (COUNTS_ONLY.test(name)) return peek(shell, word);
  const file = pathOf(shell, word);
  if (name !== 'while' || settingsIn(shell, file) === undefined) return read(shell, word);
  // A loop over settings loads them. The second line stands for those that its body may read.
  load(shell, file);
  return asLines([LOADED, LOADED]);
}

/** Runs `work` with its input and output redirected, and returns the output that is left for the caller. */
export function redirected(
  shell: Shell,
  expander: Expander,
  redirects: readonly Redirection[],
  work: () => string,
): string {
  const outerInput = shell.input;
  let outputFile: string | undefined;
  let replaces = false;

  for (const redirect of redirects) {
    const descriptor = redirect.descriptor && ('value' in redirect.descriptor ? redirect.descriptor.value : -1);
    if (redirect.type === 'HereDoc') shell.input = { text: expander.hereDocument(redirect) };
    else if (!redirect.target) continue;
    else if (redirect.type === 'HereString') shell.input = { text: `${expander.text(redirect.target)}\n` };
    else {
      const { operator } = redirect;
      const [target = ''] = expander.fields(redirect.target);
      if (operator.endsWith('&') && /^(\d+-?|-)$/.test(target)) {
        if (operator === '>&' && (descriptor ?? 1) === 1 && target !== '1') outputFile = '/dev/stderr';
      } else if (operator.startsWith('<')) {
        shell.input = { text: inputFrom(shell, target) };
        if (operator === '<>') write(shell, target, HOLE);
      } else {
        const isOutput = (descriptor ?? 1) === 1;
        // The file is emptied before the program starts, so `sort f > f` reads nothing.
        write(shell, target, isOutput ? '' : HOLE, { append: operator.endsWith('>>') });
        if (isOutput) [outputFile, replaces] = [target, !operator.endsWith('>>')];
      }
    }
  }

  const { cwd } = shell;
  const output = work();
  shell.input = outerInput;
  if (outputFile === undefined || outputFile === '/dev/stdout') return output;
  if (replaces) noteLoss({ ...shell, cwd }, outputFile, output);
  if (outputFile === '/dev/stderr') shell.trace.errors.push(output);
  else write({ ...shell, cwd }, outputFile, output, { append: true });
  return '';
}
