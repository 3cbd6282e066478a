// Where one statement, argument or row ends and the next begins, however the lines are wrapped.
import type { Node } from './brackets.ts';
import { type Language, wordSet } from './languages.ts';
import { UNBRACKETED } from './tokens.ts';

const CONTINUES_BLOCK = wordSet('else elif except catch finally');
const INFIX = wordSet('in instanceof as satisfies extends implements');
const NEEDS_MORE = wordSet('in instanceof as satisfies extends implements new typeof keyof await else do');
const CONTROL = wordSet('if for while with');
const ENDS_WITH_BLOCK = wordSet('if for while try switch function class interface enum namespace');
const GO_HEADERS = wordSet('if for switch func');
const BEFORE_BLOCK = wordSet('( => > [ { else try catch finally do');
const BEFORE_LITERAL = wordSet(
  'return const let var import export type default as satisfies yield await in of extends throw typeof with',
);

const isBrace = (node: Node | undefined): boolean => node?.text === '{' || node?.text === UNBRACKETED;

/** Whether the Go statement so far has an `if`, `for`, `switch` or `func` that still waits for its block. */
function awaitsBlock(nodes: Node[], end: number): boolean {
  for (let at = end - 1; at >= Math.max(0, end - 100); at -= 1) {
    const { text } = nodes[at] as Node;
    if (GO_HEADERS.has(text)) return true;
    if (text === '{' && closesHeader(nodes, at)) return false;
  }
  return false;
}

function closesHeader(nodes: Node[], at: number): boolean {
  const next = nodes[at + 1]?.text;
  if (/^(?:struct|interface)$/.test(nodes[at - 1]?.text ?? '') || next === '{') return false;
  // `[]int {` opens a literal, except as the result type of a function.
  if (nodes[at - 2]?.text !== '[' || nodes[at - 1]?.kind !== 'word') return true;
  const lead = nodes.slice(Math.max(0, at - 20), at).findLast(({ text }) => /^(?:func|range|[:=!]?=)$/.test(text));
  return lead?.text === 'func';
}

/** Whether the bracket at `at` in a statement holds statements, and not a list of values. */
export function holdsStatements(nodes: Node[], at: number, inBlock: boolean, { name }: Language): boolean {
  const previous = nodes[at - 1];
  const node = nodes[at] as Node;
  if (name === 'go' && node.text === '(') return at === 1 && /^(?:import|var|const|type)$/.test(previous?.text ?? '');
  if (node.text !== '{') return node.text === UNBRACKETED;
  if (name === 'python') return false;
  if (!previous) return inBlock;
  const { text, kind } = previous;
  if (name === 'go') {
    if (/^(?:else|struct|interface|select|\()$/.test(text)) return true;
    return kind !== 'mark' || /^(?:\+\+|--|;)$/.test(text) ? awaitsBlock(nodes, at) && closesHeader(nodes, at) : false;
  }
  if (name === 'rust') return text !== '::';
  if (name !== 'js') return text !== '=' && text !== '[';
  if (text === ':') return inBlock && /^(?:case|default)$/.test(nodes[0]?.text ?? '');
  return BEFORE_BLOCK.has(text) || (kind === 'word' && !BEFORE_LITERAL.has(text));
}

/** How many nodes at `at` are one decorator, annotation or attribute. */
export function markLength(nodes: Node[], at: number, { name }: Language): number {
  const text = nodes[at]?.text;
  if (text === '[' && name === 'csharp') return 1;
  if (text === '#' && nodes[at + 1]?.text === '[') return 2;
  if (text !== '@' || name === 'ruby') return 0;
  let end = at + 2;
  while (nodes[end]?.text === '.' || (nodes[end]?.text === '(' && nodes[end]?.indent === -1)) {
    end += nodes[end]?.text === '.' ? 2 : 1;
  }
  return Math.min(end, nodes.length) - at;
}

function canEnd(current: Node[]): boolean {
  const before = current.at(-2);
  const last = current.at(-1) as Node;
  if (last.kind === 'word') return !NEEDS_MORE.has(last.text) || before?.text === '.';
  if (last.text === '(') return !CONTROL.has(before?.text ?? '') || /^[.{]$/.test(current.at(-3)?.text ?? '');
  if (last.kind !== 'mark') return true;
  if (last.text === '>' || last.text === '*') return before?.end === last.start || last.indent >= 0;
  return /^(?:\+\+|--|!|\?|\|)$/.test(last.text) && before?.end === last.start;
}

/** Whether a JavaScript statement waits for no block, so that one on the next line stands alone. */
const isWhole = (current: Node[]): boolean =>
  isBrace(current.at(-1)) ||
  (/^(?:const|let|var)$/.test(current[0]?.text ?? '') &&
    !current.some(({ text }) => /^(?:function|class)$/.test(text)));

function endsAtLine(current: Node[], next: Node, following: Node | undefined, { name }: Language): boolean {
  const last = current.at(-1) as Node;
  if (name === 'go') return last.kind !== 'mark' || /^(?:\+\+|--|:)$/.test(last.text);
  if (last.text === 'return' && current.at(-2)?.text !== '.') return true;
  if (!canEnd(current)) return false;
  if (name === 'js' && current[0]?.text === 'import' && last.kind === 'string') return true;
  if (name === 'js' && isBrace(next) && isWhole(current)) return true;
  if (name === 'ruby' && next.kind === 'mark') return !/^(?:\.|&&?|\|\|)$/.test(next.text);
  if (next.kind === 'word') return !INFIX.has(next.text) && !CONTINUES_BLOCK.has(next.text);
  // In JavaScript a bracket goes on with the line before, unless it starts a member of a type.
  if (next.kind === 'nest') return !isBrace(next) && (name !== 'js' || following?.text === ':');
  return next.kind !== 'mark' || /^(?:[@#!]|\+\+|--)$/.test(next.text);
}

function endsAtBrace(current: Node[], next: Node, language: Language): boolean {
  const { name } = language;
  const first = current[0]?.text ?? '';
  if (name === 'go' || name === 'ruby' || CONTINUES_BLOCK.has(next.text) || INFIX.has(next.text)) return false;
  if (next.text === 'while' && first === 'do') return false;
  if (name === 'js') {
    const declares = ENDS_WITH_BLOCK.has(first) || (first === 'async' && current[1]?.text === 'function');
    return declares && !isBrace(next) && next.kind !== 'mark';
  }
  // The arms of a Rust `match` stay one statement, since rustfmt adds and removes their braces and commas.
  if (name === 'rust' && current.slice(-200).some(({ text }) => text === '=>')) return false;
  return next.kind === 'word' || next.kind === 'comment' || /^[@#[]$/.test(next.text);
}

const BOUNDS_TUPLE = wordSet(`= += return yield del with for ${UNBRACKETED}`);

/** Gives Python's bare tuples the parentheses that a formatter may add or remove. */
export function bracketTuples(statement: Node[]): Node[] {
  const first = statement[0]?.text ?? '';
  if (!statement.some(({ text }) => text === ',') || /^(?:assert|import|from|global|nonlocal)$/.test(first))
    return statement;
  const result: Node[] = [];
  let run: Node[] = [];
  const flush = (): void => {
    const [start, end] = [run[0]?.start ?? 0, run.at(-1)?.end ?? 0];
    if (run.some(({ text }) => text === ','))
      result.push({ kind: 'nest', text: '(', nodes: run, start, end, indent: -1 });
    else for (const node of run) result.push(node);
    run = [];
  };
  for (const node of statement) {
    const bounds = BOUNDS_TUPLE.has(node.text) || (node.text === 'in' && result.at(-1)?.text === 'for');
    if (bounds) flush();
    (bounds ? result : run).push(node);
  }
  flush();
  return result;
}

/** Splits a bracket's content at its separators, which are left out. */
export function split(nodes: Node[], bracket: string, block: boolean, language: Language): Node[][] {
  const { name, lineEnds } = language;
  const byLine = lineEnds && (block || (bracket === '{' && name === 'js'));
  const pieces: Node[][] = [];
  let current: Node[] = [];
  let marksEnd = -1;
  const finish = (): void => {
    if (current.length > 0) pieces.push(current);
    current = [];
  };
  for (let at = 0; at < nodes.length; at += 1) {
    const node = nodes[at] as Node;
    if (node.text === ';' && (block || bracket === '{')) {
      if (name === 'go' && current[0]?.text !== 'func' && /^(?:if|for|switch)$/.test(current[0]?.text ?? '')) {
        if (awaitsBlock(current, current.length)) current.push(node);
        else finish();
      } else if (at !== marksEnd && !CONTINUES_BLOCK.has(nodes[at + 1]?.text ?? '')) finish();
      if (at === marksEnd) marksEnd += 1;
    } else if (node.text === ',' && !block && nodes[at + 1]?.text !== '>') finish();
    else {
      if (current.length > 0 && at > marksEnd) {
        const afterBrace = block && isBrace(current.at(-1)) && endsAtBrace(current, node, language);
        if (afterBrace || (byLine && node.indent >= 0 && endsAtLine(current, node, nodes[at + 1], language))) finish();
      }
      if (block && (current.length === 0 || at === marksEnd)) {
        const length = markLength(nodes, at, language);
        marksEnd = length > 0 ? at + length : -1;
      }
      current.push(node);
      // An inner attribute belongs to what is around it, not to what follows.
      if (node.text === '[' && current.length === 3 && current[0]?.text === '#' && current[1]?.text === '!') finish();
    }
  }
  finish();
  return pieces;
}
