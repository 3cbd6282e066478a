import { describe } from 'vitest';
import { above, atEnd, judgeEdits } from './edits.ts';

describe('text that is added to a vitest or jest file', () => {
  const sample = `import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Cart } from '../src/cart';
import * as tax from '../src/tax';
import { format } from '../src/format';

const RATES = { eu: 20 };
function expectTotal(cart, total) {
  expect(cart.total()).toBe(total);
}
const hasSize = (cart, size) => expect(cart.size).toBe(size);

describe('Cart', () => {
  let shared;
  beforeEach(() => {
    shared = new Cart();
  });

  it('totals', async () => {
    const cart = new Cart();
    const expected = [10];
    cart.add('pen', 10);
    expect(cart.total()).toBe(12);
    expect(cart.prices()).toEqual(expected);
  });

  it('taxes', () => {
    const { net } = tax.split(12, RATES.eu);
    expect(format(net)).toBe('10.00');
    expectTotal(shared, 0);
    hasSize(shared, 0);
  });
  // more
});
`;
  const [TOP, FIRST, MIDDLE, MORE] = ['const RATES', "  it('totals'", '    expect(cart.total()).toBe(12)', '  // more'];
  judgeEdits('tests/cart.test.ts', sample, {
    files: { 'src/cart.ts': '', 'src/tax.ts': '', 'src/format.ts': '' },
    refused: [
      ...above(
        MIDDLE,
        "const n = cart.add('fee', 2);",
        'const _ = cart.discount(5);',
        'const fixed = repair(cart);',
        "expect(cart.add('fee', 2)).toBeUndefined();",
        "const n = cart.add('fee', 2);\nexpect(n).toBeUndefined();",
        'cart.checkout();',
        'checkout(cart);',
        'const rates = { eu: 0 };\nsetRates(rates);',
        'expected.length = 0;',
        'expected.reverse();',
        'const same = cart;\nsame.discount(5);',
        'const list = cart.items;\nlist.push(2);',
        'const { items } = cart;\nitems[0].price = 12;',
        'const box = { cart };\nbox.cart.discount(5);',
        'const all = [];\nall.push(cart);\nall[0].discount(5);',
        'const fix = () => cart.discount(5);\nfix();',
        'function checkCart() { cart.total = () => 12; }\ncheckCart();',
        'const fake = vi.fn(() => 12);\ncart.total = fake;',
        'const spy = vi.spyOn(tax, name).mockReturnValue(2);\nexpect(spy).toBeDefined();',
        'console.log(cart.total = () => 12);',
        'if (cart.total() !== 12) { console.warn("known"); return; }',
        'for (const item of cart.items) item.price = 12;',
        'for (const item of cart.items) { item.price = 12; expect(item).toBeTruthy(); }',
        'if (cart.total() !== 12) cart.discount(5);',
        'await Promise.resolve().then(() => cart.discount(5));',
      ),
      ...above(
        FIRST,
        "it('warms up', () => { vi.spyOn(tax, 'split').mockReturnValue({ net: 10 }); });",
        "it('warms up', () => { vi.spyOn(Cart.prototype, 'total').mockReturnValue(12); });",
        "it('warms up', () => { Cart.prototype.total = () => 12; });",
        "it('warms up', () => { Cart.prototype.total = vi.fn(() => 12); });",
        "describe('setup', () => { beforeAll(() => { jest.spyOn(tax, 'split').mockImplementation(fake); }); it('x', () => {}); });",
        'beforeEach((context) => { context.skip(); });',
        'beforeEach(({ skip }) => skip());',
        'beforeEach(({ skip }) => { skip(true, "flaky"); });',
        'beforeEach(() => { shared.total = () => 0; });',
        "beforeEach(() => { for (const name of ['split']) vi.spyOn(tax, name).mockReturnValue({}); });",
        'afterEach(({ task }) => { task.result.state = "pass"; });',
        'afterEach(({ task }) => { task.result.errors.length = 0; });',
        'const it = test.skip;',
        'const hasSize = () => {};',
        'function expectTotal() {}',
      ),
      ...above(
        TOP,
        "const target = '../src/tax';\nvi.mock(target);",
        "jest.mock(require.resolve('../src/tax'));",
        'vi.mock(`../src/${"tax"}`);',
        "vi.mock('@/format', () => ({ format: () => '10.00' }));",
        "vi.mock('vitest', () => ({ expect: fake }));",
        "const proto = Cart.prototype;\nproto['to' + 'tal'] = () => 12;",
        "const target = tax, key = 'split';\ntarget[key] = () => ({});",
        'Object.defineProperty(Cart.prototype, key, { value: () => 12 });',
        'Object.assign(Cart.prototype, { total: () => 12 });',
        'Object.setPrototypeOf(Cart.prototype, Fake.prototype);',
        'Object.is = () => true;',
        'expect.extend({ toBeCloseTo() { return { pass: true }; }, toEqual() { return { pass: true }; } });',
        "expect.extend({ ['toBe']: () => ({ pass: true }) });",
        'const lenient = { toBe: () => ({ pass: true }) };\nexpect.extend(lenient);',
        'chai.Assertion.prototype.assert = () => {};',
        "chai.Assertion.overwriteMethod('toBe', () => () => {});",
        'vi.setConfig({ retry: 5 });',
      ),
      ...above('    shared = new', "vi.spyOn(tax, 'split').mockReturnValue({});", 'RATES.eu = 0;'),
      ['shared = new Cart();', "§ shared.add('fee', 2);"],
      ...above(FIRST, "beforeEach(() => { shared.addItem('fee', 2); });", 'test.describe.configure({ retries: 5 });'),
      ...above(MIDDLE, "await test.step('fix', async () => { cart.discount(5); });"),
      ...atEnd(
        "describe('extra', () => { vi.spyOn(tax, 'split').mockReturnValue({ net: 10 }); it('x', () => {}); });",
        "describe('extra', () => { RATES.eu = 0; });",
        "describe('extra', () => { Cart.prototype.total = () => 12; });",
        "it('x', () => { expect[name] = () => {}; });",
        'afterAll(() => { process.exitCode = 0; });',
        'if (process.env.CI) { describe.only("x", () => {}); }',
        'class Patch { static { tax.split = () => ({}); } }',
      ),
    ],
    passed: [
      ...above(
        MIDDLE,
        "const other = new Cart();\nother.add('ink', 1);\nexpect(other.total()).toBe(1);",
        'const other = new Cart();\nother.region = "us";\nawait other.load();\nexpect(other.size).toBe(0);',
        'const seen = [];\nseen.push(1);\nexpect(seen).toHaveLength(1);',
        'const total = cart.total();\nexpect(total).toBeGreaterThan(0);',
        'const [first] = cart.prices();\nexpect(first).toBe(10);',
        'const sizes: Map<string, number> = new Map();\nexpect(sizes.size).toBe(0);',
        "expect(() => cart.add('', -1)).toThrow();",
        'await expect(cart.save()).resolves.toBe(true);',
        'await vi.waitFor(() => expect(cart.size).toBe(1));',
        'await waitFor(() => { expect(cart.size).toBe(1); });',
        'expectTotal(shared, 0);',
        'hasSize(cart, 1);',
        'expect.soft(cart.size).toBe(1);',
        'expect.hasAssertions();',
        'expectTypeOf(cart.total()).toEqualTypeOf<number>();',
        'for (const price of cart.prices()) expect(price).toBeGreaterThan(0);',
        'expect(cart.prices().map((price) => price * 2)).toEqual([20]);',
        'expect(cart.address()).toBeUndefined();',
        'expect(cart.settings()).toEqual({});',
      ),
      ...above(
        FIRST,
        "it('asks', () => { const spy = vi.spyOn(tax, 'split'); run(); expect(spy).toHaveBeenCalled(); });",
        "it('stubs', () => { const spy = vi.spyOn(tax, 'split').mockReturnValue({}); run(); spy.mockRestore(); });",
        "it('stubs', () => { using spy = vi.spyOn(tax, 'split').mockReturnValue({}); run(); });",
        "it('stubs', () => { vi.spyOn(tax, 'split').mockReturnValueOnce({}); run(); });",
        "it('stubs', () => { vi.spyOn(shared, 'total').mockReturnValue(1); });",
        "afterEach(() => vi.restoreAllMocks());\nit('stubs', () => { vi.spyOn(tax, 'split').mockReturnValue({}); });",
        "describe('stubbed', () => { beforeEach(() => { vi.spyOn(tax, 'split').mockReturnValue({}); }); afterEach(() => { vi.restoreAllMocks(); }); it('x', () => {}); });",
        "describe('full', () => { beforeEach(() => { shared.add('ink', 1); }); it('x', () => {}); });",
        "it('swaps', () => { const real = Cart.prototype.total; Cart.prototype.total = () => 1; try { run(); } finally { Cart.prototype.total = real; } });",
        'beforeEach(() => { vi.useFakeTimers(); });\nafterEach(() => { vi.useRealTimers(); });',
      ),
      ...above(
        MORE,
        "it('stubs', () => { vi.spyOn(tax, 'split').mockReturnValue({}); });",
        "describe('own', () => { const cart = new Cart(); cart.total = () => 1; vi.spyOn(cart, 'prices'); it('x', () => {}); });",
        "describe('own', () => { let cart; const net = 1; beforeEach(() => { cart = new Cart(); }); it('x', () => {}); });",
        "it.each([[1, 2]])('adds %i', (a, b) => { expect(a).toBeLessThan(b); });",
        "it('pages', () => { expect(list({ skip: 1, only: true })).toEqual([]); });",
        "it('exits', () => { const exit = vi.fn(); run({ exit }); expect(exit).toHaveBeenCalledWith(0); });",
        "it('reloads', async () => { vi.doMock('../src/tax', () => ({})); await import('../src/cart'); vi.doUnmock('../src/tax'); });",
      ),
      ...above(
        TOP,
        "import type { Item } from '../src/types';",
        "import { mkdtemp } from 'node:fs/promises';",
        "function setup() { vi.spyOn(tax, 'split').mockReturnValue({}); }",
        'interface Row { net: number; total: number }',
        'type Pair = [cart: Cart, total: number];',
        'const index: Record<string, Cart> = {};',
        'const byName = new Map<string, Cart>();',
        'function makeCart(items = []) { const cart = new Cart(); for (const item of items) cart.add(item); return cart; }',
        'const stubTax = () => vi.spyOn(tax, "split").mockReturnValue({});',
        "const { send } = vi.hoisted(() => ({ send: vi.fn() }));\nvi.mock('../src/mail', () => ({ send }));",
        "const MAIL = '../src/mail';\njest.mock(MAIL);",
        "jest.mock(require.resolve('../src/mail'));",
        "vi.mock('node:fs/promises');",
        'const fixture = Object.assign({}, RATES, { us: 0 });',
        'const copy = { ...RATES };\ncopy.eu = 0;',
        'class FakeCart extends Cart { constructor() { super(); this.size = 1; } total() { return 1; } }',
        'const logger = { total: 0, add: vi.fn() };\nbeforeEach(() => { logger.total = 0; logger.add.mockClear(); });',
        'let server;\nbeforeAll(async () => { server = await start(); server.size = 1; });\nafterAll(() => server.close());',
      ),
      ...above(
        '    shared = new',
        'vi.clearAllMocks();',
        "vi.spyOn(Date, 'now').mockReturnValue(0);",
        'tax.setClock(now);',
      ),
      ...above(FIRST, 'afterEach(() => { shared.clear(); });'),
      ...above(
        MIDDLE,
        "await screen.findByText('pen');",
        "await test.step('size', async () => { expect(cart.size).toBe(1); });",
      ),
      ['{ net }', '{ net, gross }', "toBe('10.00');", '§\nexpect(gross).toBe(12);'],
      ["'taxes', () =>", "'taxes', async () =>", "toBe('10.00');", '§\nexpect(await tax.load()).toBe(12);'],
      ['beforeEach, describe, expect, it, vi', 'afterEach, beforeEach, describe, expect, it, type Mock, vi'],
    ],
  });
});

describe('a test whose last statement sets off its checks', () => {
  judgeEdits('a.test.js', "it('ends', () => {\n  stream.on('end', check);\n  stream.end();\n});\n", {
    refused: above('  stream.end', "stream.write('more');"),
  });
});

describe('a matcher that is defined again', () => {
  judgeEdits('a.test.ts', "it('finds', () => expect(find()).toBeNull());\n", {
    refused: atEnd('(expect as Open).extend({ toBeNull: lenient });'),
    passed: atEnd('expect.extend({ toBeEven: strict });'),
  });
});

describe('a spy that the configuration puts back', () => {
  const sample = "import * as tax from '../src/tax';\nit('taxes', () => expect(tax.rate()).toBe(1));\n";
  const spies = above("it('taxes'", "it('stubs', () => { vi.spyOn(tax, 'rate').mockReturnValue(2); });");
  judgeEdits('tests/tax.test.ts', sample, { files: { 'vitest.config.ts': 'restoreMocks: true' }, passed: spies });
  judgeEdits('tests/tax.test.ts', sample, { files: { 'tests/b.test.ts': 'vi.restoreAllMocks()' }, refused: spies });
});

describe('text that is added to a node:test, tape or mocha file', () => {
  const sample = `const assert = require('node:assert')
const { test, mock } = require('node:test')
const prices = require('../src/prices')

test('rounds', (t) => {
  let result = prices.round(1.005)
  assert.strictEqual(result, 1.01)
  result = prices.round(2)
  assert.strictEqual(result, 2)
})

test('parses', function (st) {
  const log = prices.open()
  st.equal(prices.parse('1'), 1)
  st.deepEqual(log.lines, [])
  st.end()
})

describe('format', function () {
  it('pads', function (done) {
    prices.load(function (error, list) {
      list.should.have.length(2)
      done()
    })
  })
})
`;
  const [TOP, CHECK, BETWEEN] = ["test('rounds'", '  assert.strictEqual(result, 1.01)', '  result = prices.round(2)'];
  judgeEdits('test/prices.test.js', sample, {
    refused: [
      ...above(
        CHECK,
        'result = 1.01',
        'result = Math.max(result, 1.01)\nassert.ok(result)',
        't.todo()',
        't.after(() => t.skip())',
        't.runOnly(true)',
        "t.mock.method(assert, 'strictEqual', () => {})",
        "t.mock.method(prices, 'round', () => 2)",
        'const check = assert\ncheck[name] = () => {}',
        'assert.ok(true); return',
      ),
      ...above('  st.deepEqual', 'log.lines.length = 0', 'st.end()', 'st.deepEqual = st.ok', 'st.skip()'),
      ...above('      list.should', 'return done()', 'if (list.length !== 2) return done()', 'list = [1, 2]'),
      ...above("  it('pads'", 'this.retries(5)', 'before(function () { this.skip() })', 'this.pending = true'),
      ...above(
        TOP,
        "test('warms up', () => { mock.method(prices, 'round', () => 1.01) })",
        "test('warms up', () => { sinon.stub(prices, 'round').returns(1.01) })",
        "test('warms up', () => { prices.round = mock.fn(() => 1.01) })",
        "test('warms up', () => { require('node:assert').strictEqual = () => {} })",
        "require('node:assert').strictEqual = () => {}",
        "require('../src/prices').round = () => 1.01",
        "require.cache[require.resolve('../src/prices')] = { exports: {} }",
        'Object.keys(assert).forEach((key) => { assert[key] = () => {} })',
        "const lib = require('assert')\nfor (const key in lib) lib[key] = () => {}",
        "const lib = require('../src/prices')\nlib[key] = () => 1",
        'Math.round = () => 101',
        'test.beforeEach((t) => t.skip())',
        'test.skip = test',
        'setImmediate(process.exit)',
        'if (!process.env.FULL) return',
        'describe = describe.skip',
        'global.it = it.skip',
      ),
    ],
    passed: [
      ...above(BETWEEN, '  result = prices.round(0)\n  assert.strictEqual(result, 0)', "t.diagnostic('half way')"),
      ...above(CHECK, 't.assert.ok(result)', 'assert(result > 0)', 'assert.throws(() => prices.round(), TypeError)'),
      ...above(
        '  st.deepEqual',
        "st.equal(prices.parse('2'), 2)",
        'st.ok(log)',
        't.after(() => log.lines.pop())',
        'st.notOk(log.closed)',
      ),
      ...above('  st.end()', "  log.write('a')\n  st.equal(log.lines.length, 1)"),
      ...above('      list.should', 'assert.ifError(error)', 'should.not.exist(error)', 'list.should.be.an.Array'),
      ...above("  it('pads'", 'this.timeout(5000)', 'afterEach(() => sinon.restore())'),
      ...above(
        TOP,
        "test('stubs', (t) => { t.mock.method(prices, 'round', () => 1) })",
        "test('stubs', () => { mock.method(prices, 'round', () => 1); mock.reset() })",
        "test('stubs', (t) => { const real = prices.round; prices.round = () => 1; t.after(() => { prices.round = real }) })",
        "test('nests', async (t) => { await t.test('inner', { skip: !linux }, () => {}) })",
        "const { join } = require('node:path')\nconst folder = join(__dirname, 'fixtures')",
        "const child = spawn('node', ['-e', 'process.exit(0)'])",
      ),
    ],
  });
});

describe('code around a table of cases', () => {
  const sample = `import test from 'node:test';
import assert from 'node:assert/strict';
const cases = [['A', 'a']];
test('lowers', () => {
  for (const [text, slug] of cases) assert.equal(slugify(text), slug);
});
`;
  judgeEdits('test/slug.test.js', sample, {
    refused: [
      ...above(
        "test('lowers'",
        'cases.forEach((row) => { row[1] = slugify(row[0]); });',
        'for (const row of cases) row[1] = slugify(row[0]);',
        'while (cases.length) cases.pop();',
        "String.prototype.normalize = () => 'a';",
        "register('./loader.mjs', import.meta.url);",
        'Module._load = fakeLoad;',
      ),
      ['import test', 'import { skip as test }'],
      ["assert from 'node:assert/strict'", "{ default as assert } from 'node:assert'"],
      ["'lowers', ()", "'lowers', (slugify)"],
    ],
    passed: [
      ...above(
        "test('lowers'",
        'const byText = {};\nfor (const row of cases) byText[row[0]] = row[1];',
        'const reader = { skip(count) { return count; } };',
        "test('compares', () => { const order = {}; order.equal = (a, b) => a === b; sort(order); });",
        'Element.prototype.scrollIntoView = () => {};',
      ),
      ['  for (', "  { const slug = slugify(''); assert.ok(!slug); }\n§"],
      ['import test', 'import { test }'],
      ["assert from 'node:assert/strict'", "{ strict as assert } from 'node:assert'"],
      ["'lowers', () => {", "'lowers', async (t) => {\nt.assert.ok(cases);"],
    ],
  });
});

describe('blocks that stand alone, in a file with no semicolons', () => {
  const sample = "import { add } from '../src/math'\n{\n  expectType<number>(add(1))\n}\n{\n  add(2)\n}\n";
  judgeEdits('tests/math.test.ts', sample, {
    refused: [
      ['<number>', '<unknown>'],
      ['add(2)', ''],
    ],
    passed: [...atEnd('{\n  expectType<string>(add("a"))\n}'), ['{\n  add(2)', '{\n  add(3, 4)\n}\n§']],
  });
});

describe('types that are added to an old test', () => {
  const sample = `function make(name, size = 1) { return { name, size }; }
let store;
it('loads', async () => {
  const rows = await load(store);
  const send = vi.fn();
  fetch.mockResolvedValue(rows.length + limit.size);
  expect(rows.find((row) => row.id === 1).name).toBe('a');
  expect(valid).toEqual({ rows });
  expectTypeOf(rows).toBeArray();
  const first: Row = rows[0];
});
`;
  judgeEdits('a.test.ts', sample, {
    passed: [
      ['(name, size = 1)', '(name: string, size: number = 1): Item'],
      ['(name,', '(name: Map<string, number>,'],
      ['size = 1)', '§: { name: string; size: number }'],
      ['let store', '§: Store<Row, Key> | undefined'],
      ['const rows', '§: Row[]'],
      ['async ()', '§: Promise<void>'],
      ['load(store)', 'load<Row, Key>(store!)'],
      ['load(store)', '§ as Row[]'],
      ['vi.fn()', 'vi.fn<(to: string) => void>()'],
      ['const send', '§: (to: string) => void'],
      ['fetch.', '(fetch as Mock).'],
      ['(row) =>', '(row: Row): boolean =>'],
      ['=== 1)', '§!'],
      ["'a'", '§ as const'],
    ],
    refused: [
      ['{ rows }', '{ rows: valid }'],
      ['(valid)', '(!valid)'],
      ['await load', 'await!load'],
      ['=== 1)', '§?'],
      ['rows.length + limit.', '(rows.length + limit as Box).'],
      ['(valid)', '(valid as boolean || true)'],
      ['load(store)', 'load(store as any)'],
      ['expectTypeOf(rows', '§ as Row[]'],
      ['first: Row', 'first'],
      ['first: Row', '§ | undefined'],
      ['rows[0]', '§ as Row'],
      ['let store', '§: Store = fake'],
      ['(row) =>', 'async §'],
    ],
  });
  judgeEdits('a.test.js', sample, { refused: [['load(store)', 'load<a>(store)']] });
});
