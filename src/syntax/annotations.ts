// What may be added to the text of old test code, since it changes nothing at run time: types, and means for new checks.
import type { Place } from './modules.ts';
import { holds } from './names.ts';
import type { Scope } from './reliance.ts';
import { spell, spellParts } from './spelling.ts';
import { groupOf, type Item, isGroup, itemOf, type Part } from './tree.ts';

/** In a test of types, a type is what is checked. */
export const checksTypes = ({ parts }: Item): boolean =>
  /^(?:expect|assert)\w*(?:Type|Assignable|Error|Equal$)/.test(parts[0]?.text ?? '');

export const takesTypes = ({ path, language }: Place): boolean =>
  language === 'python' || /(?<!\.test-d)\.[cm]?tsx?$/.test(path);

/** Where the type that starts at `from` ends. With `depth` 1 it is a list of arguments, which ends at its `>`. */
function typeEnd(parts: readonly Part[], from: number, depth = 0): number | undefined {
  const isList = depth > 0;
  let [at, expects] = [from, true];
  for (; at < parts.length && (depth > 0 || !isList); at += 1) {
    const { text, kind } = parts[at] as Part;
    if (text === '<' || depth > 0) depth += Number(text === '<') - Number(text === '>');
    else if (expects && kind === 'mark') return undefined;
    else if (!expects && !/^[.|&[]$/.test(text) && !(text === '=>' && parts[at - 1]?.text === '(')) break;
    expects = /^(?:[.|&]|=>|typeof|keyof|readonly)$/.test(text);
  }
  const silences = /\b(?:any|never)\b/.test(spellParts(parts.slice(from, at)));
  return expects || depth > 0 || silences ? undefined : at;
}

/** Where the annotation, cast or type arguments at `at` end. `bracket` is the list around, or empty in a block. */
function annotationEnd(parts: readonly Part[], at: number, bracket: string, python: boolean): number | undefined {
  const [previous, { text, start }] = [parts[at - 1], parts[at] as Part];
  const endingAt = (next: RegExp, end = typeEnd(parts, at + 1)): number | undefined =>
    end !== undefined && next.test(parts[end]?.text ?? '') ? end : undefined;
  if (!previous) return undefined;
  if (text === ':') {
    const declares = bracket === '' && (python || /^(?:export|const|let|var)$/.test(parts[0]?.text ?? ''));
    return declares || bracket === '(' || previous.text === '(' ? endingAt(/^(?:=>?|[{:]|)$/) : undefined;
  }
  if (python) return text === '->' ? typeEnd(parts, at + 1) : undefined;
  if (text === '<') return endingAt(/^\($/, typeEnd(parts, at + 1, 1) ?? at);
  if (text === '!') return previous.end === start ? endingAt(/^(?:[.[]|)$/, at + 1) : undefined;
  // A cast would get a value past the annotation of its variable.
  const isChecked = bracket === '' && parts[2]?.text === ':';
  return /^(?:as|satisfies)$/.test(text) && !isChecked ? endingAt(/^$/) : undefined;
}

/** What stands in parentheses that only its type needs: `fetch` in `(fetch as Mock)`, `row` in `(row: Row) =>`. */
function operandOf(part: Part): Part[] | undefined {
  const parts = isGroup(part) && part.text === '(' && part.items.length === 1 ? part.items[0]?.parts : undefined;
  if (!parts || parts.length === 1) return parts;
  const at = parts.findIndex(({ text }) => text === 'as' || text === ':');
  const isPath = parts
    .slice(0, at)
    .every((one, index) => index === 0 || isGroup(one) || one.text === '.' || parts[index - 1]?.text === '.');
  return at > 0 && isPath && typeEnd(parts, at + 1) === parts.length ? parts.slice(0, at) : undefined;
}

/** `now` without the types that `old` lacks, if that leaves the shape of `old`. */
function withoutNewTypes(old: Item, now: Item, bracket: string, python: boolean): Item {
  const parts: Part[] = [];
  for (let at = 0; at < now.parts.length; ) {
    const part = now.parts[at] as Part;
    const same = part.text === old.parts[parts.length]?.text ? [part] : operandOf(part);
    const next = same ? at + 1 : annotationEnd(now.parts, at, bracket, python);
    if (next === undefined) return now;
    parts.push(...(same ?? []));
    at = next;
  }
  return parts.length === old.parts.length && !checksTypes(old) ? { ...now, parts } : now;
}

/** The entries of a list, without the breaks that the commas in `Map<Key, Row>` make. */
export function joinTypeArguments(items: readonly Item[]): Item[] {
  const joined: Item[] = [];
  let depth = 0;
  for (const item of items) {
    const open = depth > 0 ? joined.pop() : undefined;
    const comma: Part = { kind: 'mark', text: ',', start: item.start, end: item.start, indent: -1 };
    joined.push(open ? itemOf([...open.parts, comma, ...item.parts]) : item);
    item.parts.forEach(({ text, start }, at) => {
      if (text === '<' && item.parts[at - 1]?.end === start) depth += 1;
      if (text === '>' && depth > 0) depth -= 1;
    });
  }
  return joined;
}

/** A test's own function without an `async` or a context `t` that `old` lacks. */
function withoutNewContext(old: Item, now: Item): Item {
  const at = Number(old.parts[0]?.text === 'async');
  const parts = now.parts.slice(Number(at === 0 && now.parts[0]?.text === 'async'));
  const none = old.parts[at];
  if (isGroup(none) && parts[at]?.text === 't' && none.items.length === 0 && !holds(old, 't')) parts[at] = none;
  return { ...now, parts };
}

/** A pytest function without the new fixtures that only watch it. */
function withoutNewWatchers(old: Item, now: Item): Item {
  const at = now.parts.findIndex(isGroup);
  const [had, has] = [old.parts[at], now.parts[at]];
  const isSameFunction = now.parts[at - 2]?.text === 'def' && now.parts[at - 1]?.text === old.parts[at - 1]?.text;
  if (!isSameFunction || !isGroup(had) || !isGroup(has) || had.items.length >= has.items.length) return now;
  const others = has.items.filter(
    (one) => !/^(?:capsys|capfd|caplog|tmp_path)\b/.test(spell(one)) || holds(old, one.parts[0]?.text ?? ''),
  );
  return { ...now, parts: now.parts.with(at, groupOf(has, others)) };
}

/** `now` without what may be added to any old code. `typed` is whether types are among that. */
export function bare(old: Item, now: Item, bracket: string, where: Place & { scope: Scope; typed: boolean }): Item {
  const python = where.language === 'python';
  const isCallback = where.language === 'js' && where.scope === 'case' && bracket === '(';
  const item = python ? withoutNewWatchers(old, now) : isCallback ? withoutNewContext(old, now) : now;
  return where.typed ? withoutNewTypes(old, item, bracket, python) : item;
}
