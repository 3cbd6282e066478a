// A file as statements, each made of tokens and bracketed groups, with everything that is only layout left out.
import { type Nest, type Node, nest } from './brackets.ts';
import { foldsOf } from './folds.ts';
import { withoutLayout } from './formatting.ts';
import type { Language } from './languages.ts';
import { bracketTuples, holdsStatements, markLength, split } from './statements.ts';
import { type Reading, type Token, TooDeep, tokenize } from './tokens.ts';

export interface Group {
  /** A block holds statements; a list holds arguments, elements or properties. */
  kind: 'block' | 'list';
  /** The opening bracket. */
  text: string;
  readonly items: Item[];
  /** The source of a fold, whose items are read only when they are asked for. */
  written?: string;
  start: number;
  end: number;
}

export type Part = Token | Group;

/** A statement, or one entry of a list. */
export interface Item {
  /** Decorators, annotations and attributes. */
  marks: Item[];
  parts: Part[];
  start: number;
  end: number;
}

export interface Tree {
  items: Item[];
  balanced: boolean;
}

export const isGroup = (part: Part | undefined): part is Group => part?.kind === 'block' || part?.kind === 'list';

interface Text extends Reading {
  source: string;
  language: Language;
}

const NO_MARKS: Item[] = [];

// Arrays are copied because one that was built with push keeps several times its size in memory.
export function itemOf(parts: Part[], marks: Item[] = NO_MARKS): Item {
  return { marks, parts: parts.slice(), start: (marks[0] ?? parts[0])?.start ?? 0, end: parts.at(-1)?.end ?? 0 };
}

export function groupOf({ kind, text, start, end }: Omit<Group, 'items'>, items: Item[]): Group {
  return { kind, text, items: items.slice(), start, end };
}

class Fold implements Group {
  readonly kind: Group['kind'];
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly #file: Text;
  #items?: Item[];

  constructor(kind: Group['kind'], { text, start, end }: Nest, file: Text) {
    this.kind = kind;
    this.text = text;
    this.start = start;
    this.end = end;
    this.#file = file;
  }

  get written(): string {
    return this.#file.source.slice(this.start, this.end);
  }

  get items(): Item[] {
    if (this.#items) return this.#items;
    const { source, language, folds, skips } = this.#file;
    const [opened] = nest(tokenize(source, language, { folds, skips, within: this }), language).nodes;
    this.#items = readItems((opened as Nest).nodes, this.text, this.kind === 'block', this.#file).slice();
    return this.#items;
  }
}

function readParts(nodes: Node[], inBlock: boolean, file: Text): Part[] {
  const { language } = file;
  // Most arguments are one name or value, with no layout to remove.
  if (!inBlock && nodes.length === 1 && nodes[0]?.kind !== 'nest' && nodes[0]?.kind !== 'mark') return nodes as Part[];
  const parts = nodes.map((node, at) =>
    node.kind === 'nest' ? readGroup(node, holdsStatements(nodes, at, inBlock, language), file) : node,
  );
  return withoutLayout(parts, inBlock, language);
}

function readGroup(opened: Nest, block: boolean, file: Text): Group {
  if (opened.folded) return new Fold(block ? 'block' : 'list', opened, file);
  const { nodes, text, start, end } = opened;
  const items = readItems(nodes, text, block, file);
  const lone = file.language.name === 'python' && text === '(' && items.length === 1 && nodes.at(-1)?.text === ',';
  return groupOf({ kind: block ? 'block' : 'list', text: lone ? '(,' : text, start, end }, items);
}

function readItems(nodes: Node[], bracket: string, block: boolean, file: Text): Item[] {
  const { language } = file;
  const items: Item[] = [];
  for (const written of split(nodes, bracket, block, language)) {
    const piece = block && language.name === 'python' ? bracketTuples(written) : written;
    let marks = NO_MARKS;
    let at = 0;
    for (let length = 0; block; at += length) {
      length = markLength(piece, at, language);
      if (length === 0) break;
      marks = marks.concat(itemOf(readParts(piece.slice(at, at + length), false, file)));
    }
    const parts = readParts(at > 0 ? piece.slice(at) : piece, block, file);
    if (parts.length + marks.length > 0) items.push(itemOf(parts, marks));
  }
  return items;
}

function readTree(file: Text): Tree {
  const { nodes, balanced } = nest(tokenize(file.source, file.language, file), file.language);
  return { items: readItems(nodes, '', true, file), balanced };
}

/** Reads every bracket at once. `parse` gives the same tree. */
export const parseWhole = (source: string, language: Language): Tree => readTree({ source, language });

/** Shorter brackets cost less to read than to come back to. */
const SHORTEST_FOLD = 12;

function parseFolded(source: string, language: Language): Tree {
  // Only its content tells whether a Python parenthesis is a tuple.
  const skips = (bracket: string, start: number, end: number): boolean =>
    end - start >= SHORTEST_FOLD && (bracket !== '(' || language.name !== 'python');
  try {
    return readTree({ source, language, folds: foldsOf(source, language), skips });
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    return parseWhole(source, language);
  }
}

/** The guards and the ledger of authorship read the same two or three texts in one run. */
const recent: { source: string; language: Language; tree: Tree }[] = [];

/** Any text has a tree. Throws `TooDeep`, and nothing else. */
export function parse(source: string, language: Language): Tree {
  const known = recent.find((entry) => entry.language === language && entry.source === source);
  if (known) return known.tree;
  const tree = parseFolded(source, language);
  if (recent.push({ source, language, tree }) > 3) recent.shift();
  return tree;
}

/** Visits the items and everything inside them, except inside an item for which `visit` returns false. */
export function walk(items: readonly Item[], visit: (item: Item) => unknown): void {
  for (const item of items) {
    if (visit(item) === false) continue;
    walk(item.marks, visit);
    for (const part of item.parts) if (isGroup(part)) walk(part.items, visit);
  }
}

/** The statements in the item's own blocks. */
export const statementsIn = ({ parts }: Item): Item[] =>
  parts.flatMap((part) => (part.kind === 'block' ? part.items : []));
