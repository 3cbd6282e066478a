// Which names a statement declares, assigns and uses. It goes by shapes, and knows no types.
import { takeImports } from './imports.ts';
import { wordSet } from './languages.ts';
import { keyOf, mayHold } from './likeness.ts';
import { type Item, isGroup, type Part, walk } from './tree.ts';

const NAMING = wordSet('function def class fn func fun type enum struct trait interface mod module namespace record');
const BINDING = wordSet('const let var val static using');
const MODIFIERS = wordSet('export default async pub declare abstract public private protected final internal unsafe');
const STATEMENTS = wordSet(
  'if else for while switch return throw await new with try catch assert del delete yield case',
);
export const ASSIGNS = /^(?:[-+*/%&|^]|\*\*|&&|\|\||\?\?|<<|\/\/)?=$|^(?:\+\+|--)$/;

function start(parts: readonly Part[]): number {
  let at = 0;
  while (MODIFIERS.has(parts[at]?.text ?? '') || parts[at]?.kind === 'comment') {
    at += parts[at]?.text === 'pub' && parts[at + 1]?.text === '(' ? 2 : 1;
  }
  return at;
}

/** The names that a pattern such as `a`, `a, b: T` or `{ a: b, c = 1 }` binds. */
function boundBy(parts: readonly Part[], inObject = false): string[] {
  const names: string[] = [];
  let binding = !(inObject && parts[1]?.text === ':');
  let angles = 0;
  for (const [at, part] of parts.entries()) {
    if (part.text === '<' && parts[at - 1]?.end === part.start) angles += 1;
    if (part.text === '>' && angles > 0) angles -= 1;
    if (angles > 0) continue;
    if (/^(?:in|of|:=)$/.test(part.text) && at > 0) break;
    if (part.text === ',') binding = true;
    else if (part.text === ':' || part.text === '=') binding = inObject && at === 1 && part.text === ':';
    else if (binding && isGroup(part))
      names.push(...part.items.flatMap((one) => boundBy(one.parts, part.text === '{')));
    else if (binding && part.kind === 'word' && !BINDING.has(part.text) && part.text !== 'mut') {
      names.push(part.text);
      binding = false;
    }
  }
  return names;
}

const upTo = (parts: readonly Part[], pattern: RegExp): number => parts.findIndex(({ text }) => pattern.test(text));

/** `bareAssignments` is for the languages in which `a = 1` declares `a`. */
export function declaredNames({ parts: all }: Item, bareAssignments = false): string[] {
  const parts = all.slice(start(all));
  const [first, second, third] = parts;
  if (!first || STATEMENTS.has(first.text)) return [];
  if (first.text === 'macro_rules') return third ? [third.text] : [];
  if (/^(?:let|subject)$/.test(first.text) && parts.at(-1)?.kind === 'block' && !parts.some((p) => p.text === '=')) {
    const symbol = parts.find(isGroup)?.items[0]?.parts;
    return [symbol?.[0]?.text === ':' ? (symbol[1]?.text ?? '') : first.text];
  }
  const keyword = parts.slice(0, 3).findIndex(({ text }) => NAMING.has(text));
  const named = parts[keyword + (parts[keyword + 1]?.text === '*' ? 2 : 1)];
  if (keyword >= 0 && named?.kind === 'word' && (keyword === 0 || second?.kind === 'word')) return [named.text];
  if (first.text === 'func' && second?.text === '(') return [];
  if (second?.kind === 'block' && second.text === '(') return second.items.flatMap((one) => boundBy(one.parts));
  const [assign, call] = [upTo(parts, /^:?=$/), upTo(parts, /^\($/)];
  const method = call > 0 && (assign < 0 || call < assign) && parts.at(-1)?.kind === 'block';
  // A call with a block, such as `it('adds') { … }`, has the shape of a method, but a value for a parameter.
  const given = parts[call];
  if (method && isGroup(given) && /^[":]/.test(given.items[0]?.parts[0]?.text ?? '')) return [];
  if (BINDING.has(first.text) && !method && !(first.text === 'static' && third?.kind === 'word')) {
    return boundBy(parts.slice(1));
  }
  const target = parts.slice(0, method ? call : Math.max(assign, 0));
  if (target.some(({ text }) => /^(?:\.|->|::)$/.test(text))) return [];
  const last = target.at(-1);
  if (parts[assign]?.text === ':=') return boundBy(target);
  if (bareAssignments && !method) {
    const chained = parts.filter((_, at) => parts[at - 1]?.text === '=' && parts[at + 1]?.text === '=');
    return second?.text === '[' ? [] : [...boundBy(target), ...chained.map(({ text }) => text)];
  }
  const typed = target.length > 1 && target.at(-2)?.text !== ',' && target.at(-2)?.text !== '*';
  return last?.kind === 'word' && (typed || method) ? [last.text] : [];
}

/** The name of a function, method, class or single variable. */
export function declaredName(item: Item): string | undefined {
  const [first, receiver, name] = item.parts;
  if (first?.text === 'func' && receiver?.text === '(' && name?.kind === 'word') return name.text;
  return declaredNames(item)[0];
}

/** The names along the target of an assignment or a deletion: `a`, `b` for `a.b[0] = 1`. */
export function assignedPath({ parts }: Item): string[] {
  const deletes = /^(?:del|delete|\+\+|--)$/.test(parts[0]?.text ?? '');
  const end = deletes ? parts.length : upTo(parts, ASSIGNS);
  const target = parts.slice(deletes ? 1 : 0, Math.max(end, 0));
  if (target.some((part, at) => part.kind === 'word' && (BINDING.has(part.text) || target[at + 1]?.kind === 'word'))) {
    return [];
  }
  // A type with arguments, or an array's, stands before a new variable.
  if (target.at(-1)?.kind === 'word' && /^[>[]$/.test(target.at(-2)?.text ?? '')) return [];
  return target.flatMap((part, at) => {
    if (!isGroup(part))
      return part.kind === 'word' && !(STATEMENTS.has(part.text) && target[at + 1]?.text === '(') ? [part.text] : [];
    const inner = part.items[0]?.parts[0];
    if (at === 0) return inner?.kind === 'word' ? [inner.text] : [];
    return part.text === '[' && inner?.kind === 'string' ? [inner.text.slice(1)] : [];
  });
}

/** A parameter of a Python test or fixture uses the fixture of that name, unless a mark supplies its values. */
function namesFixture(parameter: string, owner: string, { marks }: Item): boolean {
  const supplied = marks.some(({ parts }) => {
    const [callee, given] = parts.slice(-2);
    const names = callee?.text === 'parametrize' && isGroup(given) ? given.items[0] : undefined;
    return names !== undefined && keyOf(names).split(/\W+/).includes(parameter);
  });
  return (owner.startsWith('test') || marks.length > 0) && !supplied;
}

/** Parameters and loop variables, which live only as long as their statement. */
function localsOf(item: Item, python: boolean): string[] {
  const { parts } = item;
  return parts.flatMap((part, at) => {
    const [before, previous, next] = [parts[at - 2]?.text, parts[at - 1]?.text ?? '', parts[at + 1]?.text];
    if (part.text === 'for' && (python || next !== '(')) return boundBy(parts.slice(at + 1, at + 12));
    if (/^(?:if|switch)$/.test(part.text) && parts.slice(at, at + 9).some(({ text }) => text === ':='))
      return boundBy(parts.slice(at + 1, at + 9));
    if (part.kind === 'word') return next === '=>' || (python && /^(?:as|lambda)$/.test(previous)) ? [part.text] : [];
    if (!isGroup(part) || part.text !== '(') return [];
    const declares = next === '=>' || /^(?:function|func|catch|for)$/.test(previous) || NAMING.has(before ?? '');
    const names = declares ? part.items.flatMap((one) => boundBy(one.parts.slice(0, 12))) : [];
    return python ? names.filter((name) => !namesFixture(name, previous, item)) : names;
  });
}

/** The names that the items take from around them, or with `own`, from each other too. */
export function usedNames(items: readonly Item[], python: boolean, own = false, inList = false): Set<string> {
  const names = new Set<string>();
  const imported = python && !inList ? takeImports(items, 'python') : { bindings: [], rest: items };
  for (const item of imported.rest) {
    const locals = new Set(localsOf(item, python));
    const use = (name: string): unknown => locals.has(name) || names.add(name);
    if (item.marks.length > 0) usedNames(item.marks, python).forEach(use);
    item.parts.forEach((part, at) => {
      const key = inList && at === 0 && item.parts[1]?.text === (python ? '=' : ':');
      if (isGroup(part)) usedNames(part.items, python, false, part.kind === 'list').forEach(use);
      else if (part.kind === 'word' && !key && !/^(?:\??\.|::|->)$/.test(item.parts[at - 1]?.text ?? ''))
        use(part.text);
    });
  }
  if (!own && !inList) for (const item of items) for (const name of declaredNames(item, python)) names.delete(name);
  for (const { local } of imported.bindings) names.delete(local);
  return names;
}

/** Every word in the items, members and keys included. With `owners`, only the members of those objects. */
export function wordsIn(items: readonly Item[], owners?: RegExp): Set<string> {
  const words = new Set<string>();
  walk(items, ({ parts }) => {
    parts.forEach(({ kind, text }, at) => {
      if (kind === 'word' && (!owners || owners.test(parts[at - 2]?.text ?? ''))) words.add(text);
    });
  });
  return words;
}

/** Whether the item has the word anywhere. Folds whose text lacks it stay unread. */
export const holds = (item: Item, name: string): boolean =>
  mayHold(item, (text) => text.includes(name)) && wordsIn([item]).has(name);
