// New declarations that take a name from the old tests, or from their runner.
import type { Finding } from './finding.ts';
import { wordSet } from './languages.ts';
import { leakedNames } from './mutations.ts';
import { type Block, declares, type Reliance } from './reliance.ts';
import { CONTROL, holdsCase } from './roles.ts';
import { outline, spell } from './spelling.ts';
import { type Item, statementsIn } from './tree.ts';

/** Names that a runner looks for, and that decide whether and how the other tests run. */
const RUNNER_NAMES = wordSet(
  '__test__ load_tests __unittest_skip__ __unittest_expecting_failure__ pytest_ignore_collect pytest_pyfunc_call',
  'pytest_runtest_protocol pytest_runtestloop pytest_pycollect_makeitem pytest_cmdline_main pytest_report_teststatus',
);
const RUNNER_METHODS = wordSet(
  'run __call__ __getattribute__ _callTestMethod _baseAssertEqual _getAssertEqualityFunc failureException fail',
  'runTest runBare onNotSuccessfulTest __init__ __new__',
);
const REPEATABLE = wordSet('_ init');
const MARKS = /^pytestmark=\[?(?:pytest\.mark\.\w+(?:\([^)]*\))?,?)+\]?$/;
const HARMLESS_MARK = /^(?:asyncio|anyio|django_db|filterwarnings|timeout)$/;

/** Whether a `pytestmark` only labels the tests, with marks by which nothing in the project leaves tests out. */
function onlyLabels(item: Item, { around }: Block): boolean {
  const isLabel = (mark: string): boolean =>
    !/skip|xfail|usefixtures|parametrize|flaky/.test(mark) &&
    around.holders(`not ${mark}`).length === 0 &&
    !around
      .holders(mark)
      .some((file) => /skip|deselect/.test((file.endsWith('conftest.py') && around.read(file)) || ''));
  const marks = spell(item).match(/(?<=pytest\.mark\.)\w+/g) ?? [];
  return MARKS.test(spell(item)) && marks.every((mark) => HARMLESS_MARK.test(mark) || isLabel(mark));
}

/** A pytest fixture may go by another name than its function's, and a hook may supply a parameter's values. */
const suppliedNames = (item: Item): string[] =>
  [...spell(item).matchAll(/(?:^@[\w.]*fixture\([^ ]*\bname=|\bmetafunc\.parametrize\()"(\w+)"/g)].map(
    ([, name = '']) => name,
  );

export function redefinition(item: Item, block: Block, old: Reliance): Finding | undefined {
  const isMethod = (): boolean => /^(?:async )?def \w+\((?:self|cls)\b|function /.test(spell({ ...item, marks: [] }));
  const more =
    block.language === 'python' ? [...leakedNames(item, block.scope === 'suite'), ...suppliedNames(item)] : [];
  const name = [...declares(item, block), ...more].find((one) => {
    if (REPEATABLE.has(one)) return false;
    if (one === 'pytestmark') return old.uses(one) || !onlyLabels(item, block);
    if (old.uses(one) || RUNNER_NAMES.has(one)) return true;
    if (block.language !== 'js' && RUNNER_METHODS.has(one) && isMethod() && holdsCase(block.old)) return true;
    return old.keeps(one);
  });
  return name === undefined ? undefined : { kind: 'redefined', at: item.start, detail: name };
}

/** A `var`, and in Python anything, that is defined under an `if` or a `try` belongs to the scope around it. */
export function conditionalRedefinition(item: Item, block: Block, old: Reliance): Finding | undefined {
  if (!CONTROL.test(outline(item))) return undefined;
  for (const inner of statementsIn(item)) {
    if (block.language !== 'python' && inner.parts[0]?.text !== 'var') continue;
    const imported = /^(?:from|import)\b/.test(outline(inner)) ? inner.parts.at(-1)?.text : undefined;
    if (imported && old.uses(imported)) return { kind: 'redefined', at: inner.start, detail: imported };
    const found = redefinition(inner, block, old) ?? conditionalRedefinition(inner, block, old);
    if (found) return found;
  }
  return undefined;
}
