// A helper may gain optional parameters, if with their defaults filled in it is the helper that it was.
import { joinTypeArguments } from './annotations.ts';
import type { LanguageName } from './languages.ts';
import { holds } from './names.ts';
import { roleOf } from './roles.ts';
import { spell, spellParts } from './spelling.ts';
import { groupOf, type Item, isGroup, itemOf, type Part } from './tree.ts';

type Defaults = ReadonlyMap<string, Part[]>;

const plain = (kind: 'word' | 'mark', text: string): Part => ({ kind, text, start: 0, end: 0, indent: -1 });

/** What an old call leaves in each name of a parameter. Empty for one that a call has to supply. */
function defaultsOf({ parts }: Item, python: boolean): [string, Part[]][] {
  const [first, second] = parts;
  const equals = parts.findIndex(({ text }) => text === '=');
  const value = equals < 0 ? [] : parts.slice(equals + 1);
  if (!first) return [];
  if (isGroup(first)) {
    const inner = first.items.map((one) => defaultsOf(one, python));
    return spellParts(value) === '{}' && inner.every(({ length }) => length > 0) ? inner.flat() : [];
  }
  if (first.text === '**' && second) return [[second.text, [groupOf({ ...first, kind: 'list', text: '{' }, [])]]];
  if (equals >= 0) return [[first.text, value]];
  return !python && (!second || second.text === '?') ? [[first.text, [plain('word', 'undefined')]]] : [];
}

const IDLE = /^(?:(?:\.\.\.|\*\*)(?:\{\}|undefined)|\w+(?::undefined|=None))$/;
const NEVER_RUNS = /^if[ (](?:false|False|null|undefined|None|None is not None)\)?$/;

/** Even `undefined` takes the place of an earlier property. */
const overrides = ({ parts: [key] }: Item, earlier: readonly Item[]): boolean =>
  key?.kind === 'word' && earlier.some(({ parts: [first] }) => first?.text === key.text || first?.text === '...');

/** The item with the defaults in place of their names, or nothing if it then does nothing. */
function filled(item: Item, defaults: Defaults, bracket: string): Item[] {
  const { parts } = item;
  if (![...defaults.keys()].some((name) => holds(item, name))) return [item];
  const now = parts.flatMap((part, at): Part[] => {
    if (isGroup(part)) {
      // In an element, braces only group.
      const inner = bracket === '<' && part.text === '{' ? '(' : part.kind === 'list' ? part.text : '';
      const items = part.items.flatMap((one, index) => {
        const result = filled(one, defaults, inner);
        return result.length === 0 && inner === '{' && overrides(one, part.items.slice(0, index)) ? [one] : result;
      });
      return bracket === '<' && items.length === 0 ? [] : [groupOf(part, items)];
    }
    const isKey = bracket === '<' || (at === 0 && bracket !== '' && /^[:=]$/.test(parts[1]?.text ?? ''));
    const value = part.kind === 'word' && !isKey && parts[at - 1]?.text !== '.' && defaults.get(part.text);
    if (!value) return [part];
    return bracket === '{' && parts.length === 1 ? [part, plain('mark', ':'), ...value] : value;
  });
  // A `yield` makes a generator of the function even where it never runs.
  const isSkipped =
    now.at(-1)?.kind === 'block' && !holds(item, 'yield') && NEVER_RUNS.test(spellParts(now.slice(0, -1)));
  return isSkipped || (bracket !== '' && IDLE.test(spellParts(now))) ? [] : [{ ...item, parts: now }];
}

/** Tells parameters from the arguments of a call such as `vi.fn()`. */
const opensBody = (part: Part | undefined): boolean => part?.kind === 'block' || /^(?:[=-]>|:)$/.test(part?.text ?? '');

/** An arrow function's only parameter has no parentheses. */
const parametersIn = (part: Part): Item[] => (isGroup(part) ? joinTypeArguments(part.items) : [itemOf([part])]);

/** `now` as the old calls see it, which pass none of its new parameters. */
export function withoutNewParameters(old: Item, now: Item, language: LanguageName): Item {
  const python = language === 'python';
  if ((!python && language !== 'js') || roleOf(old) !== 'function') return now;
  const at = old.parts.findIndex(({ text }, index) => text === '(' || old.parts[index + 1]?.text === '=>');
  const [had, has] = [old.parts[at], now.parts[at]];
  if (!had || !has || !opensBody(old.parts[at + 1]) || !opensBody(now.parts[at + 1])) return now;
  const added = parametersIn(has).slice(parametersIn(had).length);
  const defaults = added.map((one) => defaultsOf(one, python));
  // A default runs on every call, so it may only do what the helper did before.
  const isHarmless = ([, value]: [string, Part[]]): boolean =>
    !/[(=]|\+\+|--/.test(spellParts(value)) || spell(old).includes(spellParts(value));
  const [first] = added;
  if (!first || !defaults.every((names) => names.length > 0 && names.every(isHarmless))) return now;
  const kept = isGroup(has) ? has.items.filter(({ start }) => start < first.start) : [];
  const list = isGroup(had) ? [groupOf(had, kept)] : kept.flatMap(({ parts }) => parts);
  const [body] = filled({ ...now, parts: now.parts.slice(at + 1) }, new Map(defaults.flat()), '');
  return { ...now, parts: [...now.parts.slice(0, at), ...list, ...(body?.parts ?? [])] };
}
