// Conditions that can be settled beforehand. Each sets `shell.succeeded` where it is.
import { kindOf, pathOf } from './access.ts';
import { globRegExp } from './glob.ts';
import { isCertain, isKnown } from './holes.ts';
import type { Shell } from './shell.ts';

/** Whether some values are the ones that the real shell will compare. */
export const areComparable = (shell: Shell, values: readonly string[]): boolean =>
  shell.loop !== 'once' && values.every(isCertain);

function fileHolds(shell: Shell, operator: string, word: string): boolean | undefined {
  const kind = kindOf(shell, word);
  if (!isKnown(pathOf(shell, word)) || (!kind && shell.trace.opaque)) return undefined;
  return operator === '-e' ? kind !== undefined : kind === (operator === '-d' ? 'folder' : 'file');
}

/** `~` stands for the `==` of `[[ ]]`, whose right side is a pattern. */
function holds(shell: Shell, args: readonly string[]): boolean | undefined {
  const [first = '', second = '', third = ''] = args;
  if (args.length === 2 && /^-[efd]$/.test(first)) return fileHolds(shell, first, second);
  if (args.length !== 3 || !areComparable(shell, args)) return undefined;
  if (second === '~') return globRegExp(third).test(first);
  return /^[=!]?=$/.test(second) ? (first === third) !== (second === '!=') : undefined;
}

/** Settles `[ -f x ]`, `[ a = b ]` and their kin, so that `[ -f .env ] || cp .env.example .env` writes only where it would. */
export function test(shell: Shell, args: readonly string[]): string {
  const isNegated = args[0] === '!';
  const result = holds(shell, args.slice(isNegated ? 1 : 0));
  if (result !== undefined) shell.succeeded = result !== isNegated;
  return '';
}
