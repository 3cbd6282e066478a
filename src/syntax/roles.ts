// What a statement is to a test runner.
import { wordSet } from './languages.ts';
import { declaredName } from './names.ts';
import { outline, spell, stringIn, stringOf } from './spelling.ts';
import { type Group, type Item, isGroup, itemOf, statementsIn, walk } from './tree.ts';

export type Role = 'suite' | 'case' | 'hook' | 'function' | 'other';

const SUITES = wordSet(
  'describe xdescribe fdescribe suite context xcontext fcontext feature shared_examples shared_context',
  'Describe Context When FDescribe FContext',
);
const CASES = wordSet('it test specify xit xtest fit ftest scenario example bench its It FIt Specify should');
const SUBTESTS = wordSet('test it Run step Fuzz');
const HOOKS = wordSet(
  'before after around beforeEach afterEach beforeAll afterAll aroundEach aroundAll setup teardown',
  'suiteSetup suiteTeardown BeforeEach AfterEach BeforeSuite AfterSuite',
);
const CONTAINERS = wordSet('class mod module namespace impl object');
const CASE_MARK = /^[@#[]+(?:[\w:.]*(?:[Tt]est|TestCase|TestMethod|test_case)|Fact|Theory|TestFactory)\b(?![.:])/;
const HOOK_MARK =
  /^[@#[]+(?:(?:Before|After|OneTime)\w*|SetUp|TearDown|Test(?:Initialize|Cleanup)|ctor)\b|autouse=True/;
const HOOK_NAME =
  /^(?:(?:async)?(?:set_?up|tear_?down)(?:_?(?:class|module|method|function|test|suite))?|pytest_\w+)$/i;

/** Matches spelled code that checks something. */
export const ASSERTS =
  /(?:^|[^\w"])(?:(?:debug_)?[aA]ssert|(?:[eE]xpects?|[sS]hould|[vV]erify|[cC]heck|must|wont)(?![a-z])|require\.|refute|raises|throw |raise |panic|t\.\w+\(|\w+\(t[,)]|\w+\.(?:\w*[eE]quals?|ok|notOk|same|throws|doesNotThrow)\()/;

export const CONTROL = /^(?:if|for|while|with|try|switch|match|unless|else|do|async for|async with)\b|^\{/;
const LEAVES = wordSet('return break continue goto next yield defer');

/** The names along a chain of calls that starts the item: `it`, `each` for `it.each(rows)('adds', body)`. */
export function chainOf({ parts }: Item): string[] {
  const names: string[] = [];
  for (let at = /^(?:await|void)$/.test(parts[0]?.text ?? '') ? 1 : 0; parts[at]?.kind === 'word'; at += 1) {
    names.push(parts[at]?.text ?? '');
    do at += 1;
    while (isGroup(parts[at]));
    if (!/^(?:\.|\?\.|->|::)$/.test(parts[at]?.text ?? '')) break;
  }
  return names;
}

/** The string that names a case or a suite. */
export function titleOf({ parts }: Item): string | undefined {
  for (const part of parts) {
    const title = isGroup(part) && part.text === '(' ? stringOf(part.items[0]) : stringIn(part);
    if (title !== undefined) return title;
  }
  return undefined;
}

const isFunction = ({ parts }: Item): boolean =>
  parts.some(({ kind, text }) => kind !== 'string' && /^(?:=>|function|func|fn|lambda)$/.test(text));

const argumentsOf = ({ parts }: Item): Item[] =>
  parts.findLast((part): part is Group => isGroup(part) && part.text === '(')?.items ?? [];

function callRole(item: Item): Role | undefined {
  // A parameter may be called `context` or `test`.
  if (item.parts[1]?.text === '=>') return undefined;
  const chain = chainOf(item);
  const [root = '', last = ''] = [chain[0], chain.at(-1)];
  const given = argumentsOf(item);
  const block = item.parts.at(-1)?.kind === 'block';
  if (HOOKS.has(last) && (block || given.some(isFunction) || chain.length === 1)) return 'hook';
  const hasBody = block || given.slice(1).some(isFunction);
  const runs = hasBody || (titleOf(item) !== undefined && last !== 'skip') || given.length > 1;
  if (item.parts.some(({ text }) => text === '=')) return undefined;
  if (chain.slice(0, 2).some((name) => SUITES.has(name)) && hasBody) return 'suite';
  if (CASES.has(root) && runs && (hasBody || titleOf(item) !== undefined)) return 'case';
  return (hasBody || given.some(isFunction)) && SUBTESTS.has(chain[1] ?? '') && last !== 'skip' ? 'case' : undefined;
}

function declarationRole(item: Item): Role {
  const { parts, marks } = item;
  const name = declaredName(item);
  const block = parts.some(({ kind }) => kind === 'block');
  if (block && parts.slice(0, 5).some(({ text }, at) => CONTAINERS.has(text) && parts[at + 1]?.kind === 'word')) {
    return 'suite';
  }
  const said = marks.map(spell);
  if (said.some((mark) => HOOK_MARK.test(mark))) return 'hook';
  if (said.some((mark) => CASE_MARK.test(mark)) || parts[0]?.text === '//@test') return 'case';
  if (!name || !(block || isFunction(item))) return 'other';
  // JavaScript's runners look for no function by its name.
  const isScript =
    /^(?:setup|teardown|init)$/.test(name) && isFunction(item) && !/^(?:func|def)$/.test(parts[0]?.text ?? '');
  if (!isScript && (HOOK_NAME.test(name) || /^(?:TestMain|init)$/.test(name))) return 'hook';
  if (parts.some(({ text }) => text === '=')) {
    const isCalled = parts.at(-2)?.kind === 'block' && parts.at(-1)?.text === '(';
    return isFunction(item) && !isCalled ? 'function' : 'other';
  }
  if (parts.slice(0, 2).some(({ text }) => /^(?:type|enum|struct|var|const|macro_rules)$/.test(text))) return 'other';
  return (parts[0]?.text === 'func' ? /^(?:Test|Benchmark|Example|Fuzz)/ : /^test/).test(name) ? 'case' : 'function';
}

const roles = new WeakMap<Item, Role>();

export function roleOf(item: Item): Role {
  const role = roles.get(item) ?? callRole(item) ?? declarationRole(item);
  roles.set(item, role);
  return role;
}

export const isTest = (item: Item): boolean => /^(?:case|suite)$/.test(roleOf(item));

/** The statements of a function, or of the one that a call is given. */
export function bodyOf(item: Item): Item[] {
  const { parts } = isFunction(item) ? item : (argumentsOf(item).find(isFunction) ?? item);
  const arrow = parts.findIndex(({ text }) => text === '=>');
  const isExpression = arrow >= 0 && parts.at(-1)?.kind !== 'block';
  return isExpression ? [itemOf(parts.slice(arrow + 1))] : statementsIn({ ...item, parts });
}

/** Whether the statement can leave the function or loop that it stands in. */
export function leaves(item: Item, inLoop = false): boolean {
  const { parts } = item;
  if (roleOf(item) !== 'other') return false;
  const controls = CONTROL.test(outline(item));
  const loops = inLoop || /^(?:for|while|switch)$/.test(parts[0]?.text ?? '');
  const ends = parts.findIndex(({ text }) => /^(?:=>|function|func|lambda)$/.test(text));
  return parts.slice(0, ends < 0 || parts[0]?.text === 'match' ? undefined : ends).some((part, at) => {
    if (isGroup(part)) return part.kind === 'block' && controls && part.items.some((one) => leaves(one, loops));
    if (part.kind !== 'word' || !LEAVES.has(part.text) || parts[at - 1]?.text === '.') return false;
    if (part.text === 'next') return at === 0 && !/^[(.=]/.test(parts[1]?.text ?? '');
    return !(loops && /^(?:break|continue)$/.test(part.text));
  });
}

export function holdsCase(items: readonly Item[]): boolean {
  let found = false;
  walk(items, (item) => {
    found ||= roleOf(item) === 'case';
    return !found;
  });
  return found;
}

const FOCUSED = wordSet('fit fdescribe ftest fcontext FIt FDescribe FContext');

/** Whether the item asks the runner to leave every other test out. */
export function isFocused(item: Item): boolean {
  const { parts, marks } = item;
  if (marks.some((mark) => /\.(?:only|focus)\b/.test(spell(mark)))) return true;
  const at = parts.findIndex((part) => part.text === 'only' || (isGroup(part) && stringOf(part.items[0]) === 'only'));
  const runner = parts[at - (parts[at]?.text === '[' ? 1 : 2)]?.text ?? '';
  if (at > 0 && parts[at]?.text !== '(' && /^(?:it|test|describe|suite|context|specify)$/.test(runner)) return true;
  const chain = chainOf(item);
  if (chain.includes('only') && argumentsOf(item).slice(1).some(isFunction)) return true;
  if (!isTest(item)) return false;
  if (chain.includes('only') || (FOCUSED.has(chain[0] ?? '') && titleOf(item) !== undefined)) return true;
  const options = argumentsOf(item).filter((one) => !isFunction(one));
  if (options.some((one) => /^\{(?:.*,)?only:(?!false)|^:?focus(?::true)?$/.test(spell(one)))) return true;
  return parts.some(({ text }, index) => text === 'focus' && /^[:,]$/.test(parts[index - 1]?.text ?? ''));
}
