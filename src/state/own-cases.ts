// Finds the agent's cases again in a test file that someone else has edited since.
import { languageOf } from '../syntax/languages.ts';
import { keyOf } from '../syntax/likeness.ts';
import { declaredName } from '../syntax/names.ts';
import { isTest, roleOf, titleOf } from '../syntax/roles.ts';
import { TooDeep } from '../syntax/tokens.ts';
import { type Item, parse, walk } from '../syntax/tree.ts';
import { MAX_CODE_SIZE } from '../syntax/weakening.ts';

const nameOf = (item: Item): string | undefined => declaredName(item) ?? titleOf(item);

/** The suites and cases at any depth. Those that `isLast` picks are not looked into. */
function testsIn(items: readonly Item[], isLast = (_: Item): boolean => false): Item[] {
  const tests: Item[] = [];
  walk(items, (item) => {
    if (!isTest(item)) return true;
    tests.push(item);
    return roleOf(item) === 'suite' && !isLast(item);
  });
  return tests;
}

/** A runner or another file can use a declaration that is a hook, decorated or exported, without naming it here. */
const isPrivate = (item: Item): boolean =>
  roleOf(item) !== 'hook' && item.marks.length === 0 && !/^(?:export|pub)$/.test(item.parts[0]?.text ?? '');

const without = (text: string, items: readonly Item[]): string =>
  items.reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end).replace(/^;/, ''), text);

/**
 * `text` less the tests that stand in it as they do in `written` and whose names no `older` text has, and less the
 * declarations of that kind which nothing else uses.
 */
export function withoutOwnCases(
  path: string,
  text: string,
  written: string,
  older: readonly (string | null)[],
): string {
  const language = languageOf(path);
  if (!language || text.length > MAX_CODE_SIZE) return text;
  const itemsOf = (source: string | null): Item[] => parse(source ?? '', language).items;
  const withTests = (items: Item[]): Item[] => [...items, ...testsIn(items)];
  try {
    const oldNames = new Set(withTests(older.flatMap(itemsOf)).map(nameOf));
    const added = withTests(itemsOf(written)).filter((item) => !oldNames.has(nameOf(item)));
    const keys = new Set(added.map(keyOf));
    const isOwn = (item: Item): boolean => keys.has(keyOf(item));
    const rest = without(text, testsIn(itemsOf(text), isOwn).filter(isOwn));
    const isSpare = (item: Item): boolean => isPrivate(item) && rest.split(declaredName(item) ?? '').length === 2;
    return without(
      rest,
      itemsOf(rest).filter((item) => isOwn(item) && isSpare(item)),
    );
  } catch (error) {
    if (error instanceof TooDeep) return text;
    throw error;
  }
}
