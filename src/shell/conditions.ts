// Conditions that can be settled beforehand. Each sets `shell.succeeded` where it is.
import { kindOf, pathOf } from './access.ts';
import { globRegExp } from './glob.ts';
import { isCertain, isKnown } from './holes.ts';
import { markOpaque, type Shell } from './shell.ts';
import { lookUp } from './variables.ts';

/** A glob's repetitions and negations are only approximated. */
const INEXACT_PATTERN = /[+*!]\(/;

/**
 * Whether to settle a comparison of `value`. Only a script's argument or a part of a loop's item is trusted, since any
 * other variable may have been set by a branch, by arithmetic or by a program. A script read at worst is a guess anyway.
 */
export function settles(shell: Shell, value: string, others: readonly string[]): boolean {
  const isItem = value !== '' && shell.items?.some((item) => item.includes(value));
  const isTrusted = isItem || lookUp(shell, '@')?.includes(value) || shell.trace.looks.scripts;
  const isExact = isCertain(value + others.join()) && !INEXACT_PATTERN.test(others.join());
  if (shell.loop === 'once' || !isTrusted || !isExact) return false;
  // The branch that is left out is not judged, so the sweep must still follow.
  markOpaque(shell);
  return true;
}

function fileHolds(shell: Shell, operator: string, word: string): boolean | undefined {
  const kind = kindOf(shell, word);
  if (!isKnown(pathOf(shell, word)) || (!kind && shell.trace.opaque)) return undefined;
  return operator === '-e' ? kind !== undefined : kind === (operator === '-d' ? 'folder' : 'file');
}

/** `~` stands for the `==` of `[[ ]]`, whose right side is a pattern. */
function holds(shell: Shell, args: readonly string[]): boolean | undefined {
  const [first = '', second = '', third = ''] = args;
  if (args.length === 2 && /^-[efd]$/.test(first)) return fileHolds(shell, first, second);
  if (args.length !== 3 || !/^(~|[=!]?=)$/.test(second) || !settles(shell, first, [third])) return undefined;
  return second === '~' ? globRegExp(third).test(first) : (first === third) !== (second === '!=');
}

/** Settles `[ -f x ]`, `[ a = b ]` and their kin, so that `[ -f .env ] || cp .env.example .env` writes only where it would. */
export function test(shell: Shell, args: readonly string[]): string {
  const isNegated = args[0] === '!';
  const result = holds(shell, args.slice(isNegated ? 1 : 0));
  if (result !== undefined) shell.succeeded = result !== isNegated;
  return '';
}
