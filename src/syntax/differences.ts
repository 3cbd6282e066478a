// What to call it when an old statement is not found again.
import type { Finding } from './finding.ts';
import { keyOf, sameItem } from './likeness.ts';
import { isTest, titleOf } from './roles.ts';
import { outline, spell } from './spelling.ts';
import type { Item } from './tree.ts';

const DISABLES =
  /\b(?:skip\w*|x(?:it|test|describe|fail)|todo|fails|failing|fixme|ignore|Ignore|Disabled\w*|Skip|pending|expectedFailure|runIf|should_panic)\b/g;

export const testOf = (item: Item): Item | undefined => (isTest(item) ? item : undefined);

export function changed(old: Item, now: Item): Finding {
  const marks = (item: Item): number => `${item.marks.map(spell)} ${outline(item)}`.match(DISABLES)?.length ?? 0;
  return { kind: marks(now) > marks(old) ? 'disabled' : 'changed', at: now.start };
}

/** Tells a statement that was rewritten from one that is gone, for the message's sake. */
export function missing(item: Item, old: readonly Item[], rest: readonly Item[]): Finding {
  const title = titleOf(item);
  const namesakes = (items: readonly Item[]): Item[] =>
    title === undefined ? [] : items.filter((one) => titleOf(one) === title);
  const keys = new Set(namesakes(old).map(keyOf));
  const [next] = rest;
  const successor =
    namesakes(rest).find((one) => !keys.has(keyOf(one))) ??
    (next && !old.some((one) => sameItem(one, next)) ? next : undefined);
  return { ...(successor ? changed(item, successor) : { kind: 'removed', at: item.start }), test: testOf(item) };
}
