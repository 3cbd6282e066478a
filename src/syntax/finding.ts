import type { Item } from './tree.ts';

/** One way in which a change weakens the tests that were there. */
export interface Finding {
  kind: 'changed' | 'removed' | 'disabled' | 'focused' | 'inserted' | 'redefined' | 'interferes' | 'import' | 'limit';
  /** An offset: in the old text for `removed`, otherwise in the new. */
  at: number;
  /** The name that is redefined or imported, or what the added code does. */
  detail?: string;
  /** The innermost old test that it touches. */
  test?: Item;
}

/** `does` says how the added item reaches the old tests, if it does. */
export const interferes = (item: Item, does: string | undefined): Finding | undefined =>
  does ? { kind: 'interferes', at: item.start, detail: does } : undefined;
