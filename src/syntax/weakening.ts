// The one question that the tests guard asks: does the new text keep every old test in force?
import { excerpt, lineAt, normalize } from '../project/text.ts';
import { judgeAdditions } from './additions.ts';
import { compareFiles } from './compare.ts';
import { compareData, notebookCode } from './data.ts';
import type { Finding } from './finding.ts';
import { takeImports } from './imports.ts';
import { inlineTests } from './inline-tests.ts';
import { patchesLibrary } from './interference.ts';
import { type Language, languageOf } from './languages.ts';
import { keyOf, mayHold } from './likeness.ts';
import { NOWHERE, type Surroundings, withOldModuleNames } from './modules.ts';
import { declaredName } from './names.ts';
import { NO_RELIANCE } from './reliance.ts';
import { isFocused, roleOf, titleOf } from './roles.ts';
import { MAX_NESTING, TooDeep } from './tokens.ts';
import { type Item, parse, walk } from './tree.ts';

export { holdsInlineTests } from './inline-tests.ts';

export interface Weakening extends Pick<Finding, 'kind' | 'detail'> {
  line: number;
  /** That line, shortened. */
  code: string;
  /** The title or name of the old test. */
  test?: string;
}

export interface Versions {
  path: string;
  /** Empty for a file that has no old tests. */
  before: string;
  after: string;
  /** Whether it is a source file, of which only the tests inside count. */
  inline?: boolean;
}

export const MAX_CODE_SIZE = 2_000_000;

const hintsAtFocus = (text: string): boolean =>
  /\b(?:only|focus|[fF](?:it|It|test|[dD]escribe|[cC]ontext))\b/.test(text);

function focusedIn(items: readonly Item[]): Item[] {
  const found: Item[] = [];
  walk(items, (item) => {
    const possible = mayHold(item, hintsAtFocus);
    if (possible && isFocused(item)) found.push(item);
    return possible;
  });
  return found;
}

function addedFocus(old: readonly Item[], now: readonly Item[]): Finding | undefined {
  const focused = focusedIn(now);
  const titles = focused.length > 0 ? focusedIn(old).map(titleOf) : [];
  const fresh = focused.length > titles.length && (focused.find((one) => !titles.includes(titleOf(one))) ?? focused[0]);
  return fresh ? { kind: 'focused', at: fresh.start } : undefined;
}

/** Some files act on the tests of other files: pytest's conftest.py, and a Go package's `TestMain` and `init`. */
function reachesOtherFiles(path: string, added: Item[], language: Language, around: Surroundings): Finding | undefined {
  const shared = /(?:^|\/)conftest\.py$/.test(path);
  const running = shared ? added : added.filter((item) => language.name === 'go' && roleOf(item) === 'hook');
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const mentions = (word: string): boolean =>
    word.length > 2 &&
    around.holders(`${word}(`).some((file) => file !== path && file.startsWith(folder) && around.isTest(file));
  const place = { path, language: language.name, around };
  const block = { ...place, scope: 'suite', old: [], kept: [], added: running, imports: [], enclosing: [] } as const;
  const found = judgeAdditions(block, { ...NO_RELIANCE, mentions });
  return found ?? added.map(patchesLibrary).find(Boolean);
}

function compareCode(
  { path, before, after, inline }: Versions,
  language: Language,
  around: Surroundings,
): Finding | undefined {
  if (Math.max(before.length, after.length) > MAX_CODE_SIZE) {
    return { kind: 'limit', at: 0, detail: `is larger than ${MAX_CODE_SIZE / 1e6} MB` };
  }
  const [was, is] = [parse(before, language), parse(after, language)];
  const [old, now] = inline ? [inlineTests(was.items), inlineTests(is.items)] : [was.items, is.items];
  const place = { path, language: language.name, around };
  const focus = hintsAtFocus(after) ? addedFocus(old, now) : undefined;
  const found = focus ?? (old.length > 0 ? compareFiles(old, now, place) : undefined);
  if (found || inline) return found;
  if (old.length > 0 && was.balanced && !is.balanced)
    return { kind: 'interferes', at: after.trimEnd().length, detail: 'leaves a bracket unmatched' };
  if (old.length > 0 && !path.endsWith('conftest.py')) return undefined;
  const keys = new Set(old.map(keyOf));
  const added = takeImports(now, language.name).rest.filter((item) => !keys.has(keyOf(item)));
  return reachesOtherFiles(path, added, language, around);
}

function describe({ kind, at, detail, test }: Finding, { before, after }: Versions): Weakening {
  const text = kind === 'removed' ? before : after;
  const from = text.lastIndexOf('\n', at - 1) + 1;
  const code = excerpt(text.slice(from, from + 400).split('\n', 1)[0] ?? '', 60);
  const name = test && (declaredName(test) ?? titleOf(test));
  return { kind, detail, line: lineAt(text, at), code, test: name && excerpt(name, 60) };
}

/** Files in a folder of fixtures are inputs, whatever language they are in: nothing in a new one runs as a test. */
const FIXTURE = /(?:^|\/)(?:testdata|(?:__)?fixtures?(?:__)?)\/(?!conftest\.py)/;

export function findWeakening(given: Versions, around: Surroundings = NOWHERE): Weakening | undefined {
  const { path } = given;
  const before = normalize(given.before);
  const after = withOldModuleNames(path, before, normalize(given.after), around);
  const versions = { ...given, before, after };
  if (before === after || (before === '' && FIXTURE.test(path))) return undefined;
  const cells = path.endsWith('.ipynb') ? notebookCode(before) : undefined;
  if (cells !== undefined)
    return findWeakening({ path: `${path}.py`, before: cells, after: notebookCode(after) ?? '' }, around);
  try {
    const language = languageOf(path);
    if (!language && before.trim() === '') return undefined;
    const found = language ? compareCode(versions, language, around) : compareData(path, before, after);
    return found && describe(found, versions);
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    return describe({ kind: 'limit', at: 0, detail: `nests deeper than ${MAX_NESTING} levels` }, versions);
  }
}

/** Whether `after` keeps every test of `before` in force. Formatting and plain comments count for nothing. */
export function keepsTests(path: string, before: string, after: string, around?: Surroundings): boolean {
  const inline = path.endsWith('.rs') && !/(?:^|\/)tests\/|(?:^|[/_])tests?\.rs$/.test(path);
  return findWeakening({ path, before, after, inline }, around) === undefined;
}
