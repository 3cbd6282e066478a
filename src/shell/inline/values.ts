import type { JsonEdit } from '../edits/json.ts';
import { HOLE } from '../holes.ts';

/** What an expression in an inline script is known to be. A string is also a path. */
export type Value =
  | string
  | number
  | { kind: 'list'; items: Value[] }
  | { kind: 'regexp'; source: string; flags: string }
  | { kind: 'file'; word: string; isWritable: boolean }
  /** A parsed JSON document, or the field at `path` in it, with the edits made so far. */
  | { kind: 'json'; text: string; edits: JsonEdit[]; path: string[] }
  /** A name that nothing defines here, such as a module or a function in one: `os.path.join`. */
  | { kind: 'name'; name: string };

export const textOf = (value: Value | undefined): string => (typeof value === 'string' ? value : HOLE);

export const isKind = <Kind extends Extract<Value, object>['kind']>(
  value: Value | undefined,
  kind: Kind,
): value is Extract<Value, { kind: Kind }> => typeof value === 'object' && value.kind === kind;

export const isEnvironment = (value: Value | undefined): boolean =>
  isKind(value, 'name') && /env(iron)?$/i.test(value.name);
