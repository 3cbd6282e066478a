// Variables that code changes on the side: inside an assertion, an initializer, or a new test that runs first.

import { wordSet } from './languages.ts';
import { mayHold } from './likeness.ts';
import { ASSIGNS, declaredNames, usedNames } from './names.ts';
import { spell } from './spelling.ts';
import { type Item, isGroup, type Part } from './tree.ts';

/** Methods such as `add`, `set` and `update` are left out, since as many of them only compute a value. */
const MUTATORS = wordSet('push pop shift unshift splice fill clear append extend popitem');
/** Go assigns these over and over. */
const SCRATCH = wordSet('_ err ok');
const BEFORE_TARGET = wordSet('= := , ; => && || ( if else await return assert not');

/** The name that a path such as `a.b[0]` starts with, given where the path ends. */
function rootAt(parts: readonly Part[], end: number): string | undefined {
  let at = end;
  while (parts[at]?.text === '[' || parts[at - 1]?.text === '.') at -= parts[at]?.text === '[' ? 1 : 2;
  const root = parts[at];
  // After a colon or a word, what stands before an equals sign is a type or a declaration.
  const isTarget =
    at === 0 ? !/^(?:const|let|var)$/.test(root?.text ?? '') : BEFORE_TARGET.has(parts[at - 1]?.text ?? '');
  return root?.kind === 'word' && isTarget ? root.text : undefined;
}

function changedAt(
  parts: readonly Part[],
  at: number,
  python: boolean,
  inList: boolean,
  more?: RegExp,
): string | undefined {
  const part = parts[at] as Part;
  if (part.kind === 'mark') {
    const namesArgument = python && inList && part.text === '=';
    return (python && part.text === ':=') || (ASSIGNS.test(part.text) && !namesArgument)
      ? rootAt(parts, at - 1)
      : undefined;
  }
  if (part.text !== '(' || !isGroup(part) || parts[at - 2]?.text !== '.') return undefined;
  const method = parts[at - 1]?.text ?? '';
  if (method === 'assign' && parts[at - 3]?.text === 'Object') return part.items[0]?.parts[0]?.text;
  return MUTATORS.has(method) || more?.test(method) ? rootAt(parts, at - 3) : undefined;
}

function changesIn({ parts }: Item, python: boolean, inList: boolean, more?: RegExp): string[] {
  return parts.flatMap((part, at) => {
    const name = changedAt(parts, at, python, inList, more);
    const inner = isGroup(part) ? part.items.flatMap((one) => changesIn(one, python, part.kind === 'list', more)) : [];
    return name === undefined ? inner : [name, ...inner];
  });
}

/** The variables from around the item that it changes, once for each change. `more` names further methods that do. */
export function changedNames(item: Item, python: boolean, more?: RegExp): string[] {
  const changed = changesIn(item, python, false, more).filter((name) => !SCRATCH.has(name));
  if (changed.length === 0) return changed;
  const outer = usedNames([item], python, true);
  return changed.filter((name) => outer.has(name) || spell(item).includes(`global ${name}`));
}

/** Whether the statements give `name` a plain value, and never change it: nothing resets it between tests. */
export function isConstant(name: string, statements: readonly Item[], python: boolean): boolean {
  const holders = statements.filter((item) => mayHold(item, (text) => text.includes(name)));
  const declaration = holders.find((item) => declaredNames(item, python).includes(name));
  const value = declaration?.parts.find((_, at, parts) => /^:?=$/.test(parts[at - 1]?.text ?? ''));
  const isPlain = value !== undefined && value.kind !== 'word' && declaration?.parts[0]?.text !== 'let';
  return isPlain && holders.every((item) => item === declaration || !changedNames(item, python).includes(name));
}

/** The variables of a Python `for`, or with `targets` also of a `with`, which outlive their statement. */
export function leakedNames({ parts }: Item, targets: boolean): string[] {
  const [first, variables] = parts;
  if (first?.text === 'for' && variables) {
    return isGroup(variables) ? variables.items.map((one) => one.parts[0]?.text ?? '') : [variables.text];
  }
  if (first?.text !== 'with' || !targets) return [];
  return parts.filter((_, at) => parts[at - 1]?.text === 'as').map(({ text }) => text);
}
