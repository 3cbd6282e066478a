// A file of settings may be counted, listed by name or loaded, so its values are followed to where they would show.
import { pathOf, read } from '../access.ts';
import { HOLE, isKnown, LOADED } from '../holes.ts';
import type { Shell } from '../shell.ts';
import { assign, load, settingsIn } from '../variables.ts';

/** Stands for every line of such a file. */
export const SETTING = `${HOLE}=${LOADED}`;

export function contentOf(shell: Shell, word: string): string {
  const file = shell.trace.disk.origin(pathOf(shell, word));
  if (settingsIn(shell, file) === undefined) return read(shell, word);
  load(shell, file);
  return `${SETTING}\n`;
}

export function setEnvironment(shell: Shell, name: string, value: string): string {
  if (isKnown(name)) assign(shell, name.toUpperCase(), value);
  return '';
}
