// What formatters add and remove besides white space. Parentheses go only where precedence makes them idle.
import type { Language } from './languages.ts';
import type { Token } from './tokens.ts';
import type { Group, Part } from './tree.ts';

const levels = (...rows: string[]): ReadonlyMap<string, number> =>
  new Map(rows.flatMap((row, level) => row.split(' ').map((operator) => [operator, level] as const)));

const LOOSEST = ', ; ... return throw case default assert raise del with while elif match range =>';
const ASSIGNING = '= := += -= *= /= ||= &&= ??= yield lambda';
const ARITHMETIC = ['<<', '+ -', '* / % //'];
const C_LEVELS = levels(
  `${LOOSEST} if else of extends`,
  ASSIGNING,
  '? :',
  '|| ??',
  '&&',
  '|',
  '^',
  '&',
  '== != === !==',
  '< > <= >= in instanceof as satisfies',
  ...ARITHMETIC,
  '**',
  '! ~ typeof keyof void delete await',
);
const PYTHON_LEVELS = levels(
  `${LOOSEST} : for as except`,
  ASSIGNING,
  'if else',
  'or',
  'and',
  'not',
  '== != < > <= >= in is',
  '|',
  '^',
  '&',
  ...ARITHMETIC,
  '~',
  '**',
  'await',
);
/** Member access and calls, which bind tighter than any operator. */
const TIGHTEST = 99;

const isOperator = (part: Part | undefined, table: ReadonlyMap<string, number>): boolean =>
  part?.kind === 'mark' || (part?.kind === 'word' && table.has(part.text));

function levelAt(parts: readonly Part[], at: number, table: ReadonlyMap<string, number>): number {
  const { kind, text } = parts[at] as Part;
  if ((kind !== 'mark' && kind !== 'word') || parts[at - 1]?.text === '.') return TIGHTEST;
  const sign = /^[-+*&]$/.test(text) && (at === 0 || isOperator(parts[at - 1], table));
  if (text === '!' && at > 0 && !isOperator(parts[at - 1], table)) return TIGHTEST;
  return table.get(sign ? '~' : text) ?? TIGHTEST;
}

/** Whether the parentheses that follow `done` only group, and group what would belong together anyway. */
function isIdle(done: Part[], group: Group, next: Part | undefined, { name }: Language): boolean {
  const table = name === 'python' ? PYTHON_LEVELS : C_LEVELS;
  const previous = done.at(-1);
  const isParameter = next?.text === '=>' && name === 'js';
  if (!isParameter && previous && (!isOperator(previous, table) || done.at(-2)?.text === '.')) return false;
  const inner = group.items.length === 1 ? group.items[0]?.parts : undefined;
  if (!inner) return false;
  if (isParameter) return inner.length === 1 && inner[0]?.kind === 'word';
  if (previous?.text === '>' && done.slice(-100).some(({ text }) => text === '<')) return false;
  if (/^(?:if|while)$/.test(previous?.text ?? '') && name !== 'python' && name !== 'go' && name !== 'rust')
    return false;
  const left = previous ? levelAt(done, done.length - 1, table) : -1;
  const closed = !next || next.kind === 'block';
  const right = closed ? -1 : levelAt([inner.at(-1) as Part, next], 1, table);
  if (left === TIGHTEST || (previous?.text === '=>' && !next && inner.length === 1 && inner[0]?.text === '{'))
    return false;
  let level = TIGHTEST;
  for (let at = 0; at < inner.length; at += 1) level = Math.min(level, levelAt(inner, at, table));
  // Assignments, arrows and conditionals extend as far to the right as they can.
  if (level <= 2 && left <= 2 && (closed || /^[:,]$/.test(next.text))) return true;
  const regroups = level === left && /^(?:&&|\|\||\?\?|and|or)$/.test(previous?.text ?? '');
  // Python chains its comparisons: `a == b == c` is not `(a == b) == c`.
  const chains = name === 'python' && level === right && level === table.get('==');
  return (level > left || regroups) && level >= right && !chains;
}

/** The parts that stand for a group whose brackets a formatter may add or remove. */
function unwrapped(done: Part[], group: Group, next: Part | undefined, language: Language): Part[] | undefined {
  const previous = done.at(-1)?.text ?? '';
  const { text } = group;
  // The items come last in each condition, since asking for them reads a fold.
  if (text === '{' && language.name === 'rust') {
    return /^(?:=>|\|\|?)$/.test(previous) && group.items.length === 1 ? group.items[0]?.parts : undefined;
  }
  if (text !== '(' || group.kind === 'block') return undefined;
  const constructs = language.name === 'js' && done.at(-2)?.text === 'new';
  if ((constructs || (done[0]?.text === 'class' && done.length === 2)) && group.items.length === 0) return [];
  return isIdle(done, group, next, language) ? group.items[0]?.parts : undefined;
}

function isLayout(done: Part[], { text }: Part, next: Part | undefined, { name }: Language): boolean {
  if (text === ',') return !next || next.text === '>' || name === 'rust';
  return (text === '|' || text === '&') && name === 'js' && /^(?:[=:<,]|as|=>|extends|)$/.test(done.at(-1)?.text ?? '');
}

const isDocstring = ([first, second]: Part[]): boolean =>
  first?.kind === 'string' && !second && !first.text.includes('>>>');

export function withoutLayout(parts: Part[], inBlock: boolean, language: Language): Part[] {
  const { name } = language;
  const done: Part[] = [];
  for (let at = 0; at < parts.length; at += 1) {
    const part = parts[at] as Part;
    const next = parts[at + 1];
    if (name === 'python' && part.text === '->' && next?.text === 'None' && parts[at + 2]?.kind === 'block') at += 1;
    else if (part.kind === 'list' || part.kind === 'block') {
      const inner = unwrapped(done, part, next, language);
      if (inner) for (const one of inner) done.push(one);
      else done.push(part.text === '(,' && done.at(-1)?.kind === 'word' ? asCall(part, done) : part);
    } else if (part.kind === 'string') {
      const previous = done.at(-1);
      if (name === 'python' && previous?.kind === 'string') {
        done[done.length - 1] = { ...previous, text: joined(previous.text, part.text), end: part.end };
      } else if (name === 'js' && at === 0 && /^[:?(]$/.test(next?.text ?? '') && /^"[\w$]+$/.test(part.text)) {
        done.push(next?.text === '?' && parts[2]?.text !== ':' ? part : asKey(part));
      } else done.push(part);
    } else if (part.kind !== 'mark' || !isLayout(done, part, next, language)) done.push(part);
  }
  return name === 'python' && inBlock && isDocstring(done) ? [] : done;
}

const asKey = (token: Token): Token => ({ ...token, kind: 'word', text: token.text.slice(1) });

/** `f(a,)` is a call with a trailing comma, where `(a,)` is a tuple. */
const asCall = (group: Group, done: Part[]): Group =>
  PYTHON_LEVELS.has(done.at(-1)?.text ?? '') && done.at(-2)?.text !== '.' ? group : { ...group, text: '(' };

function joined(first: string, second: string): string {
  const prefix = /^"([a-z]{1,2}\0)?/;
  const letters = prefix.exec(first)?.[1] ?? prefix.exec(second)?.[1] ?? '';
  return `"${letters}${first.replace(prefix, '')}${second.replace(prefix, '')}`;
}
