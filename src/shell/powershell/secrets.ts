// A file of settings may be counted, listed by name or loaded, so its values are followed to where they would show.
import { pathOf, read } from '../access.ts';
import { HOLE, isKnown, LOADED } from '../holes.ts';
import type { Shell } from '../shell.ts';
import { assign, load } from '../variables.ts';

/** Stands for every line of such a file. */
export const SETTING = `${HOLE}=${LOADED}`;
const OTHER_LINE = /^(?![ \t]*(#|$|(export +)?[\w.]+=))/m;

export function contentOf(shell: Shell, word: string): string {
  const { disk, host } = shell.trace;
  const path = pathOf(shell, word);
  const file = isKnown(path) && disk.kindOf(path) === 'file' && disk.origin(path);
  const text = file && host.isSecret(file) ? disk.read(file) : HOLE;
  // A key, or a value that runs over several lines, has no `=` to be cut at.
  if (!file || OTHER_LINE.test(text)) return read(shell, word);
  load(shell, file);
  return `${SETTING}\n`;
}

export function setEnvironment(shell: Shell, name: string, value: string): string {
  if (isKnown(name)) assign(shell, name.toUpperCase(), value);
  return '';
}
