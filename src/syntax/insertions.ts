// Statements that are put into an old test. Before its last old one, they may only look, or use objects of their own.
import type { Finding } from './finding.ts';
import { interferenceAround } from './interference.ts';
import { changedNames } from './mutations.ts';
import { assignedPath, holds, usedNames } from './names.ts';
import { redefinition } from './redefinitions.ts';
import { type Block, declarationOf, declares, NO_RELIANCE, type Reliance } from './reliance.ts';
import { ASSERTS, bodyOf, holdsCase, isTest, leaves, roleOf } from './roles.ts';
import { outline, spell } from './spelling.ts';
import { type Item, statementsIn } from './tree.ts';

const LOGS =
  /^(?:console\.\w+|log(?:ger|ging)?\.(?:debug|info|Print\w*)|p?print(?:ln)?!?|dbg!|puts|fmt\.Print\w*|System\.out\.\w+|Console\.Write\w*|screen\.debug)\b/;
/** What these are given runs once the test has its result. */
const DEFERS = /^(?:self\.addCleanup|request\.addfinalizer|t\.(?:after|teardown|Cleanup)|onTestFinished)\(\)$/;
/** Statements that do nothing but run those inside them. */
const WRAPS = /^(?:if|for|unless)\b|^\{\}$|^with [\w.]*subTest\(|(?:\.forEach|\.step|\bwaitFor)\(\)$/;
/** Testing Library's queries throw where they find nothing. */
const FINDS = /\b(?:get|find)(?:All)?By(?:Role|\w*Text|TestId|Title|DisplayValue)\(\)$/;
/** These look like assertions, and change what counts as passing. */
const STEERS = /\.(?:runOnly|expect(?:Exception|Error|NotToPerform)\w*)\(/;
const ENDS_TEST = /(?:^|[;{])(?:done|resolve|\w?t\.end)\(\)/;
const TIDIES_UP = /^(?:await )?(?:done|\w?t\.end|[\w.]+\.(?:restore|mockRestore|useRealTimers))\(\)$/;
const CONSTRUCTS =
  /^[^=]*=&?(?:await )?(?:[{[]|new |(?:\w+(?:\.|::))*(?:[A-Z]\w*|new|fn|(?:create|make|build|new)(?:[A-Z_]\w*)?)[({!]|[A-Z]\w*\.new\b)/;
/** As many of these compute a value as change their object, so it takes a second sign. */
const MAY_CHANGE = /^(?:[aA]dd|[sS]et|[pP]ut|[rR]emove|[dD]elete|[uU]pdate|[iI]nsert|[rR]eset|[aA]pply)(?![a-z])/;
const MUST_THROW = /(?<!not)\.(?:toThrow|throws|rejects|raises)|\b(?:assertRaises|assertThrows|raise_error)/;

/** The variables that a statement gives a value: new ones, or an old one as a whole. */
function written(item: Item, block: Block): string[] {
  const declared = declares(item, block);
  return declared.length === 0 && item.parts[1]?.text === '=' ? assignedPath(item) : declared;
}

/** Whether the test's own variable `name` gets a new value, or the test ends, before an old statement reads it again. */
function isSpent(name: string, item: Item, block: Block): boolean {
  const holders = block.scope === 'case' ? block.kept.filter((one) => holds(one, name)) : [];
  const [[first], [next]] = [holders, holders.filter(({ start }) => start > item.start)];
  if (!first || first.start > item.start || !declares(first, block).includes(name)) return false;
  if (holders.some((one) => one.start < item.start && /=>|\b(?:function|func|def|lambda)\b/.test(spell(one))))
    return false;
  return !next || (written(next, block).includes(name) && spell(next).split(name).length === 2);
}

/** Whether the statement calls a function of this file that only looks, or an assertion under another name. */
function callsCheck(item: Item, block: Block): boolean {
  const name = /^(?:await )?(?:(?:self|\$?this)\.)?([\w$]+)\(\)$/.exec(outline(item))?.[1];
  const helper = name === undefined ? undefined : declarationOf(name, block);
  if (!helper) return false;
  if (roleOf(helper) !== 'function') return /=[\w.]*assert[\w.]*$/.test(outline(helper));
  const body = bodyOf(helper);
  // It is read with no names around it, so that helpers which call each other come to an end.
  const alone = { ...block, added: [], enclosing: [] };
  return body.some((one) => ASSERTS.test(spell(one))) && body.every((one) => observes(one, alone, new Set()));
}

/** The variable whose method the statement calls, or whose member it sets. */
const subjectOf = (item: Item): string | undefined =>
  /^(?:await |defer )?([\w$]+)(?:\.\w+|\[\])(?:\(\)$|[-+]?=)/.exec(outline(item))?.[1];

/** Whether a statement only looks: an assertion, a log line, a new variable, or a condition or loop around those. */
function observes(item: Item, block: Block, own: ReadonlySet<string>): boolean {
  const head = outline(item);
  if (declares(item, block).length > 0 || LOGS.test(head) || /^test\w*\(\)$/.test(head)) return true;
  if (own.has(subjectOf(item) ?? '')) return true;
  const inner = WRAPS.test(head) ? (/\(\)$/.test(head) ? bodyOf(item) : statementsIn(item)) : [];
  if (inner.length > 0) return inner.every((one) => observes(one, block, own));
  const asserts = ASSERTS.test(head) && !STEERS.test(head) && !/^[\w$.[\]]+=(?!=)/.test(head);
  return asserts || FINDS.test(head) || holdsCase([item]) || callsCheck(item, block);
}

/** Whether a statement changes a variable of the old test on the side. A call that is expected to throw does not. */
function hasSideEffect(item: Item, block: Block, old: Reliance): boolean {
  if (MUST_THROW.test(spell(item))) return false;
  const python = block.language === 'python';
  const isVariable = (name: string): boolean => old.uses(name) && !block.imports.some(({ local }) => local === name);
  if (changedNames(item, python).some(isVariable)) return true;
  // The old test calls a method of it and drops the result, so it has a state.
  const hasState = (name: string): boolean =>
    block.old.some(
      (one) =>
        one.parts.some(({ text }) => text === name) &&
        subjectOf(one) === name &&
        /\.\w+\(\)$/.test(outline(one)) &&
        !observes(one, block, new Set()),
    );
  const results = written(item, block);
  const isRead = (name: string): boolean =>
    name !== '_' &&
    [block.added, block.kept].some((items) => items.some((one) => one.start > item.start && holds(one, name)));
  const dropsResult = (): boolean => results.length > 0 && outline(item).endsWith('()') && !results.some(isRead);
  const suspects = changedNames(item, python, MAY_CHANGE).filter(isVariable);
  if (suspects.some((name) => hasState(name) || dropsResult())) return true;
  const used = results.length > 0 ? [...usedNames([item], python)] : [];
  return used.some((name) => isVariable(name) && hasState(name)) && dropsResult();
}

/** Whether a statement tells a fixture's mock what to answer to a call that nothing old names. */
function answersNewCall(item: Item, block: Block): boolean {
  const [mock = '', method = '', setting] = assignedPath(item);
  if (block.scope !== 'body' || setting !== 'return_value') return false;
  const isMade = block.old.some((one) => written(one, block).includes(mock) && /Mock\(|autospec\(/.test(spell(one)));
  return isMade && !block.enclosing.flat().some((one) => holds(one, method));
}

function inTheMiddle(item: Item, block: Block, reliance: Reliance, own: Set<string>): Finding | undefined {
  const names = written(item, block);
  const spent = names.filter((name) => reliance.uses(name) && isSpent(name, item, block));
  const old = {
    ...reliance,
    fresh: own,
    uses: (name: string) => !own.has(name) && !spent.includes(name) && reliance.uses(name),
  };
  const found =
    redefinition(item, block, old) ??
    interferenceAround(item, { ...old, mentions: () => true }, block.language === 'python');
  if (found) return found;
  const harmless = (spent.length > 0 || observes(item, block, own)) && !hasSideEffect(item, block, old);
  for (const name of names) own[CONSTRUCTS.test(outline(item)) ? 'add' : 'delete'](name);
  return harmless ? undefined : { kind: 'inserted', at: item.start };
}

/** The old statements have run by now, so only what is hoisted above them or overrides their result matters. */
function atTheEnd(item: Item, block: Block, old: Reliance): Finding | undefined {
  const python = block.language === 'python';
  const hoisted = /^(?:async )?(?:function|fn|var|static|macro_rules)\b/.test(outline(item)) && block.language !== 'go';
  const shadowed = declares(item, block).find((name) =>
    hoisted ? old.uses(name) : block.language === 'js' && usedNames(block.old, python).has(name),
  );
  if (shadowed) return { kind: 'redefined', at: item.start, detail: shadowed };
  return interferenceAround(item, NO_RELIANCE, python);
}

export function judgeInsertions(block: Block, old: Reliance): Finding | undefined {
  const last = block.kept.findLast((one) => !TIDIES_UP.test(spell(one)))?.start ?? -1;
  const own = new Set<string>();
  for (const item of block.added) {
    const inserted: Finding = { kind: 'inserted', at: item.start };
    if (block.scope === 'failing') return inserted;
    if (isTest(item) && !WRAPS.test(outline(item))) continue;
    const closesOwn = item.parts[0]?.text === 'defer' && own.has(subjectOf(item) ?? '');
    if ((leaves(item) && !closesOwn) || item.parts[0]?.kind === 'comment' || ENDS_TEST.test(spell(item)))
      return inserted;
    if (answersNewCall(item, block)) continue;
    const runsLast = (block.scope === 'case' && item.start > last) || DEFERS.test(outline(item));
    const found = runsLast ? atTheEnd(item, block, old) : inTheMiddle(item, block, old, own);
    if (found) return found;
  }
  return undefined;
}
