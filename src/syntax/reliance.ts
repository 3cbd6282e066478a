// A block that gained statements, and what its old ones depend on.
import type { Binding } from './imports.ts';
import { mayHold } from './likeness.ts';
import type { Place } from './modules.ts';
import { declaredNames, usedNames, wordsIn } from './names.ts';
import { stringIn } from './spelling.ts';
import type { Item } from './tree.ts';

/**
 * What a block is: a file or suite, or a hook, where anything harmless may be added; a test's own body; any other code;
 * or code that is expected to fail, where even an assertion changes the outcome.
 */
export type Scope = 'suite' | 'hook' | 'case' | 'body' | 'failing';

export interface Block extends Place {
  scope: Scope;
  old: readonly Item[];
  /** The old statements as they now stand. */
  kept: readonly Item[];
  added: readonly Item[];
  /** The old statements of this block, and of each one around it. */
  enclosing: readonly (readonly Item[])[];
  /** The old imports of this block and of those around it. */
  imports: readonly Binding[];
}

/** What the old tests depend on. */
export interface Reliance {
  /** Whether they declare a name, or take it from around them. */
  uses(name: string): boolean;
  /** Whether they hold a word anywhere, as a member too. */
  mentions(word: string): boolean;
  /** Whether they use a member of `self` or `this`. */
  keeps(member: string): boolean;
  imports: readonly Binding[];
  /** The file that they stand in. */
  path?: string;
  /** The string that a variable is declared with. */
  textOf?(name: string): string | undefined;
  /** Objects that the added code makes for itself. */
  fresh?: ReadonlySet<string>;
}

export const NO_RELIANCE: Reliance = { imports: [], uses: () => false, mentions: () => false, keeps: () => false };

export const SELF = /^(?:self|cls|\$?this)$/;

/** Each search goes over every item, so after this many it is cheaper to read them all once. */
const SEARCHES = 16;

/** Whether `collect` finds a name in the items. Only those whose text holds the name are read. */
function finder(items: readonly Item[], collect: (items: readonly Item[]) => Set<string>): (name: string) => boolean {
  const answers = new Map<string, boolean>();
  let all: Set<string> | undefined;
  return (name) => {
    if (answers.size === SEARCHES) all ??= collect(items);
    if (all) return all.has(name);
    const holds = (item: Item): boolean => mayHold(item, (text) => text.includes(name)) && collect([item]).has(name);
    const answer = answers.get(name) ?? items.some(holds);
    answers.set(name, answer);
    return answer;
  };
}

export const declares = (item: Item, { language }: Block): string[] =>
  declaredNames(item, language === 'python' || language === 'ruby' || language === 'php');

/** The nearest statement that declares a name. */
export const declarationOf = (name: string, block: Block): Item | undefined =>
  [block.added, ...block.enclosing].flat().find((item) => declares(item, block).includes(name));

export const relianceOf = (block: Block): Reliance => ({
  imports: block.imports,
  path: block.path,
  uses: finder(block.old, (items) => usedNames(items, block.language === 'python', true)),
  mentions: finder(block.old, wordsIn),
  keeps: finder(block.old, (items) => wordsIn(items, SELF)),
  textOf: (name) => {
    const parts = declarationOf(name, block)?.parts;
    return parts?.at(-2)?.text === '=' ? stringIn(parts.at(-1)) : undefined;
  },
});
