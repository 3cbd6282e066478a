// Expressions. A list is a text with one item on each line, and a truth value is spelled as PowerShell prints it.
import { globRegExp } from '../glob.ts';
import { derivedFrom, HOLE, isCertain, isKnown, LOADED } from '../holes.ts';
import { inBoundedTime } from '../limits.ts';
import { nested, type Shell } from '../shell.ts';
import { assign } from '../variables.ts';
import { SETTING } from './secrets.ts';

export const asTruth = (holds: boolean | undefined): string => (holds === undefined ? HOLE : holds ? 'True' : 'False');

export const truthOf = (text: string): boolean | undefined =>
  /^(True|False)\n?$/.test(text) ? text.startsWith('T') : undefined;

export const negated = (text: string): string => asTruth(truthOf(text) === undefined ? undefined : !truthOf(text));

function matches(text: string, pattern: string, flags: string): boolean | undefined {
  return inBoundedTime(() => {
    try {
      return new RegExp(pattern, flags).test(text);
    } catch {
      // .NET has more syntax than JavaScript.
      return undefined;
    }
  });
}

/** Only plain text is replaced, since one string cannot be told from a list of lines. */
function replace(text: string, pattern: string, replacement: string, flags: string): string | undefined {
  if (replacement.includes('$')) return undefined;
  if (text === SETTING && /^=\.[*+]\$?$/.test(pattern)) return derivedFrom(replacement);
  const isPlain = isKnown(text) && /^([\w ,:;=@/'"-]|\\\W)+$/.test(pattern);
  return isPlain ? text.replace(new RegExp(pattern, `g${flags}`), replacement) : undefined;
}

/** A pattern whose only group is a setting's name. */
const NAME_ONLY = /^\^(\\s\*)?\((\[\^#?=#?\]|\[[\w-]+\]|\\w|[*+])+\)(\\s\*)?=$/;

export function operate(shell: Shell, text: string, operator: string, operands: readonly string[]): string {
  const [operand = HOLE, second = ''] = operands;
  const [, letterCase, not, name] = /^-(c|i(?!n$))?(not|n(?=e$))?(\w+)$/.exec(operator.toLowerCase()) ?? [];
  const flags = letterCase === 'c' ? '' : 'i';
  const unknown = derivedFrom(text + operands.join());
  // Without a slash or a line break at the seam, these may be numbers or lists.
  if (operator === '+' && /[\\/\n]/.test(text.slice(-1) + operand[0])) return text + operands.join(' ');
  if (name === 'replace') return replace(text, operand, second, flags) ?? unknown;
  if (name === 'split') return text === SETTING && operand === '=' ? `${HOLE}\n${LOADED}` : unknown;
  if (name === 'match') assign(shell, 'matches', text === SETTING && NAME_ONLY.test(operand) ? HOLE : unknown);
  // Numbers and ranges such as `1..3` are not computed.
  if (!isCertain(text + operands.join()) || /\n|^[\d.]+$/.test(text)) return unknown;
  const isEqual = (item: string): boolean => (flags ? item.toLowerCase() === text.toLowerCase() : item === text);
  let holds: boolean | undefined;
  if (name === 'match') holds = matches(text, operand, flags);
  else if (name === 'like') holds = globRegExp(operand.replaceAll('\\', '\\\\'), flags).test(text);
  else if (/^(eq?|in)$/.test(name ?? '')) holds = operands.join('\n').split('\n').some(isEqual);
  return not ? negated(asTruth(holds)) : asTruth(holds);
}

/** Operands and operators, each a list, from left to right. `-and` and `-or` bind least, and equally. */
export function evaluate(shell: Shell, words: readonly (readonly string[])[]): string {
  const last = words.findLastIndex(([word = '']) => /^-(and|or)$/i.test(word));
  if (last > 0) {
    const decisive = /or/i.test(words[last]?.[0] ?? '');
    const sides = [words.slice(0, last), words.slice(last + 1)].map((side) =>
      truthOf(nested(shell, () => evaluate(shell, side))),
    );
    return asTruth(sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive);
  }
  const [first = [], ...rest] = words;
  if (/^(-not|!)$/i.test(first[0] ?? '') && rest.length === 1) return negated(evaluate(shell, rest));
  if (rest.length % 2 > 0) return derivedFrom(words.join());
  let text = first.join('\n');
  for (let at = 0; at < rest.length; at += 2) text = operate(shell, text, rest[at]?.join() ?? '', rest[at + 1] ?? []);
  return text;
}
