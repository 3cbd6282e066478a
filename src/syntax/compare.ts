// Finds each old statement again in the new text, in order, and judges what stands between them.
import { judgeAdditions } from './additions.ts';
import { bare, checksTypes, joinTypeArguments, takesTypes } from './annotations.ts';
import { compareImports } from './bindings.ts';
import { changed, missing, testOf } from './differences.ts';
import type { Finding } from './finding.ts';
import { type Binding, takeImports } from './imports.ts';
import { sameItem, samePart } from './likeness.ts';
import { followsMove, type Place } from './modules.ts';
import { declaredName } from './names.ts';
import { withoutNewParameters } from './parameters.ts';
import type { Block, Scope } from './reliance.ts';
import { roleOf, titleOf } from './roles.ts';
import { scopeInside } from './scopes.ts';
import { spell, stringIn } from './spelling.ts';
import {
  feedsCases,
  gainsStubs,
  isNamedTable,
  isOpenList,
  isProvider,
  isRowMark,
  loopsOver,
  overridingRow,
  takesMoreNames,
} from './tables.ts';
import { type Group, type Item, isGroup } from './tree.ts';

interface Within extends Place {
  scope: Scope;
  imports: readonly Binding[];
  /** The old statements of the nearest block. */
  siblings: readonly Item[];
  /** The old statements of every block from the nearest outwards. */
  enclosing: Block['enclosing'];
  /** Whether the lists that stand directly here may gain entries. */
  tables?: boolean;
  /** Whether this is a function that returns a test's rows. */
  provider?: boolean;
  /** Whether this is inside a call that names a module, such as `vi.mock`. */
  mock?: boolean;
  /** Whether types may be added here. */
  typed: boolean;
}

/** Each failed try costs a comparison, so a statement is tried against only the first few that look like it. */
const TRIES = 4;
const NAMES_MODULE = /^(?:mock|doMock|unmock|importActual|requireActual|require|import|patch|setattr)$/;

/** Whether two statements may be versions of one: only the inside of their brackets differs, and no test's title. */
function sameHead(old: Item, now: Item): boolean {
  if (old.parts.length !== now.parts.length || old.parts.some(({ text }, at) => text !== now.parts[at]?.text))
    return false;
  return testOf(old) ? testOf(now) !== undefined && titleOf(old) === titleOf(now) : !testOf(now);
}

/** Where an old statement now stands, from `cursor` on, or else what is wrong with the first that looks like it. */
function locate(
  item: Item,
  now: readonly Item[],
  cursor: number,
  bracket: string,
  within: Within,
): number | Finding | undefined {
  let failure: Finding | undefined;
  for (let at = cursor, tries = 0; at < now.length; at += 1) {
    if (sameItem(item, now[at] as Item)) return at;
    const other =
      tries < TRIES && bare(item, withoutNewParameters(item, now[at] as Item, within.language), bracket, within);
    if (!other || !sameHead(item, other)) continue;
    tries += 1;
    const found = compareItem(item, other, within);
    if (!found) return at;
    failure ??= found;
  }
  return failure;
}

type Alignment = { added: Item[]; kept: Item[] } | Finding;

/** `bracket` is that of the list which holds the items, and empty for statements. */
function align(old: readonly Item[], now: readonly Item[], bracket: string, within: Within): Alignment {
  const [added, kept]: [Item[], Item[]] = [[], []];
  let cursor = 0;
  for (const item of old) {
    const at = locate(item, now, cursor, bracket, within);
    if (typeof at !== 'number') return at ?? missing(item, old, now.slice(cursor));
    for (; cursor <= at; cursor += 1) (cursor < at ? added : kept).push(now[cursor] as Item);
  }
  return { added: added.concat(now.slice(cursor)), kept };
}

function compareMarks(old: Item, now: Item, within: Within): Finding | undefined {
  const aligned = align(old.marks, now.marks, '@', { ...within, tables: false });
  if ('kind' in aligned) return aligned;
  const mayGrow = old.marks.some(isRowMark);
  return aligned.added.every((mark) => mayGrow && isRowMark(mark)) ? undefined : changed(old, now);
}

function compareItem(old: Item, now: Item, within: Within, inList = false): Finding | undefined {
  const found = compareMarks(old, now, within) ?? compareParts(old, now, within, inList);
  return found && { ...found, test: found.test ?? testOf(old) };
}

function compareParts(old: Item, now: Item, within: Within, inList: boolean): Finding | undefined {
  const { parts } = old;
  if (parts.length !== now.parts.length) return changed(old, now);
  for (const [at, part] of parts.entries()) {
    const other = now.parts[at];
    if (!other || samePart(part, other)) continue;
    if (!isGroup(part) || !isGroup(other) || part.text !== other.text) {
      const [from, to] = [stringIn(part), stringIn(other)];
      if (within.mock && from && to && followsPath(from, to, within)) continue;
      return changed(old, now);
    }
    const callee = parts[at - 1]?.text ?? '';
    if (part.items.length === 0 && /InlineSnapshot$/.test(callee)) continue;
    const typed = within.typed && !checksTypes(old);
    const inner: Within = { ...within, scope: scopeInside(old, at, within.scope, inList), tables: false, typed };
    if (roleOf(old) === 'function') inner.provider = isProvider(declaredName(old) ?? '', within.siblings);
    const found =
      part.kind === 'block' || other.kind === 'block'
        ? compareBlock(part.items, other.items, inner)
        : compareList(old, at, other, within, inner);
    if (found) return found;
  }
  return undefined;
}

/** A Python patch names a module and then something in it. */
function followsPath(from: string, to: string, place: Place): boolean {
  if (place.language !== 'python') return followsMove(from, to, place);
  const [old, now] = [from.split('.'), to.split('.')];
  const name = old.pop();
  return name === now.pop() && followsMove(old.join('.'), now.join('.'), place, name);
}

function compareList(item: Item, at: number, now: Group, outer: Within, within: Within): Finding | undefined {
  const { parts } = item;
  const old = parts[at] as Group;
  const callee = parts[at - 1];
  const isCall =
    old.text === '(' && (isGroup(callee) || callee?.text === '>' || (callee?.kind === 'word' && callee.text !== 'in'));
  const looped = loopsOver(item, at);
  const mock = outer.mock || (isCall && NAMES_MODULE.test(callee?.text ?? ''));
  const grows =
    (!isCall && (outer.tables || looped)) ||
    (old.text === '`' && callee?.text === 'each') ||
    (outer.mock && old.text === '{' && (at === 0 || callee?.text === 'return')) ||
    isOpenList(item, at, outer.provider ?? false) ||
    gainsStubs(item, at, now, outer.enclosing.at(-1) ?? []) ||
    takesMoreNames(item, at, now, outer.siblings) ||
    isNamedTable(item, at, outer.siblings);
  if (grows) {
    const aligned = align(old.items, now.items, old.text, { ...within, scope: 'body', provider: false });
    if ('kind' in aligned) return aligned;
    const row = overridingRow(old, aligned.added, outer.enclosing.at(-1) ?? []);
    return row && { kind: 'changed', at: row.start };
  }
  const rejoins = within.typed && old.items.length !== now.items.length;
  const [had, has] = rejoins ? [joinTypeArguments(old.items), joinTypeArguments(now.items)] : [old.items, now.items];
  if (had.length !== has.length) {
    const options = now.items.some((one) => /^\{(?:.*,)?(?:skip|todo):/.test(spell(one)));
    return { kind: options ? 'disabled' : 'changed', at: now.start };
  }
  const tables = feedsCases(parts, at) || looped || (outer.tables && /^(?:of|entries)$/.test(callee?.text ?? ''));
  for (const [index, one] of had.entries()) {
    const other = bare(one, has[index] as Item, old.text, within);
    const found = sameItem(one, other) ? undefined : compareItem(one, other, { ...within, mock, tables }, true);
    if (found) return found;
  }
  return undefined;
}

function compareBlock(before: readonly Item[], after: readonly Item[], outer: Within): Finding | undefined {
  const [old, now] = [takeImports(before, outer.language), takeImports(after, outer.language)];
  const imports = old.bindings.length > 0 ? [...outer.imports, ...old.bindings] : outer.imports;
  const enclosing = [old.rest, ...outer.enclosing];
  const aligned = align(old.rest, now.rest, '', { ...outer, imports, siblings: old.rest, enclosing });
  if ('kind' in aligned) return aligned;
  const block: Block = { ...outer, ...aligned, old: old.rest, imports, enclosing };
  return compareImports(old.bindings, now.bindings, block, outer) ?? judgeAdditions(block);
}

/** The first way in which `after` weakens what `before` holds. */
export const compareFiles = (before: readonly Item[], after: readonly Item[], place: Place): Finding | undefined =>
  compareBlock(before, after, {
    ...place,
    scope: 'suite',
    imports: [],
    siblings: [],
    enclosing: [],
    typed: takesTypes(place),
  });
