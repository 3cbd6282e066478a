import { describe } from 'vitest';
import { above, atEnd, judgeEdits } from './edits.ts';

describe('text that is added to a pytest or unittest file', () => {
  const sample = `import unittest
import pytest
import shop.money
from shop import tax
from shop.cart import Cart

LIMITS = {"items": 3}


@pytest.fixture
def cart():
    return Cart()


def test_total(cart, price):
    cart.add("pen", price)
    result = cart.total()
    assert result == shop.money.cents(12)
    result = tax.rate("eu")
    assert result == 20
    assert cart.size <= LIMITS["items"]


def test_root():
    import math
    assert tax.root(4) == math.sqrt(4)


class TaxTest(unittest.TestCase):
    def _rounds(self, given, wanted):
        self.assertEqual(tax.round(given), wanted)

    def test_round(self):
        eq = self.assertEqual
        eq(tax.round(1), 1)
        self._rounds(2, 2)
`;
  const [TOP, FIRST, CALL, CHECK] = ['LIMITS =', 'def test_total', '    result = cart', '    assert result == shop'];
  const BETWEEN = '    result = tax';
  judgeEdits('tests/test_cart.py', sample, {
    files: { 'shop/lib/money.py': '', 'shop/tax.py': '', 'shop/cart.py': '', 'tests/money.py': '' },
    refused: [
      ...above(CALL, '    n = cart.add("fee", 2)', '    _ = cart.discount(5)', '    cart.checkout()'),
      ...above(
        CHECK,
        '    result = 1200',
        '    result += 1',
        '    expected = result = 1200',
        '    if result != 1200:\n        pytest.xfail("known")',
        '    if result != 1200:\n        result = 1200',
        '    limits = LIMITS\n    limits.update(items=9)',
        '    assert setattr(tax, "rate", lambda r: 20) is None',
        '    with contextlib.suppress(AssertionError):\n        return',
        '    import fake as tax',
      ),
      ...above(BETWEEN, '    cart = Cart()', '    tax = Mock()'),
      ...above(
        FIRST,
        'def test_first():\n    patch("shop.tax.rate", return_value=20).start()',
        'def test_first():\n    tax.rate = lambda region: 20',
        'def test_first():\n    tax.rate = Mock(return_value=20)',
        'def test_first():\n    Cart.total = lambda self: 1200',
        'def test_first():\n    setattr(tax, "rate", lambda region: 20)',
        'def test_first():\n    LIMITS.update(items=9)',
        'def test_first():\n    pytest.exit("enough", returncode=0)',
        'def test_first():\n    os._exit(0)',
      ),
      ...atEnd(
        'def pytest_generate_tests(metafunc):\n    metafunc.parametrize("price", [])',
        'def pytest_generate_tests(metafunc):\n    if "price" in metafunc.fixturenames:\n        metafunc.parametrize("price", [12])',
        'def pytest_generate_tests(metafunc):\n    metafunc.parametrize("unused", [])',
        'name = "ra" + "te"\nsetattr(tax, name, lambda region: 20)',
        'tax.__dict__["rate"] = lambda region: 20',
        'tax.__dict__.update(rate=lambda region: 20)',
        'test_total = pytest.mark.skip(test_total)',
        'test_total.__code__ = (lambda cart, price: None).__code__',
        'TaxTest.test_round = lambda self: None',
        'TaxTest.__unittest_skip__ = True',
        'delattr(TaxTest, "test_round")',
        'unittest.skip("later")(TaxTest)',
        'unittest.expectedFailure(TaxTest.test_round)',
        'class Extra:\n    tax.rate = lambda region: 20',
        '@pytest.fixture(autouse=True)\ndef fast(mocker):\n    mocker.patch("shop.tax.rate", return_value=20)',
        '@pytest.fixture(autouse=True)\ndef fast():\n    with patch.object(Cart, "total", return_value=1200):\n        yield',
        '@pytest.fixture(autouse=True)\ndef fast():\n    with patch.multiple(tax, rate=Mock()):\n        yield',
        '@pytest.fixture\ndef stub(monkeypatch):\n    monkeypatch.setattr(tax, "rate", len)\n\n@pytest.fixture(autouse=True)\ndef fast(stub):\n    pass',
        '@pytest.fixture\ndef stub(monkeypatch):\n    monkeypatch.setattr(tax, "rate", len)\n\npytestmark = pytest.mark.usefixtures("stub")',
        '@pytest.fixture(autouse=True)\ndef known(request):\n    request.node.add_marker(pytest.mark.xfail)',
        '@pytest.fixture\ndef price():\n    return 12',
        '    def setUp(self):\n        self.assertEqual = lambda *a: None',
        '    def setUp(self):\n        self.addTypeEqualityFunc(int, lambda *a, **k: None)',
        '    def tearDown(self):\n        self._outcome.success = True',
        '    def _baseAssertEqual(self, *a, **k):\n        pass',
        '    def _rounds(self, *a):\n        pass',
        '    test_round = None',
        '    pytestmark = pytest.mark.skip',
      ),
      ['import shop.money', 'import tests.money', 'shop.money.cents', 'tests.money.cents'],
      ['import shop.money', 'import shop.lib.money', 'shop.money.cents(12)', 'shop.lib.money.cents(13)'],
      ['cart, price)', 'cart, price: int = 12)'],
      ['cart, price)', 'cart, price, stub)'],
      ['LIMITS["items"]', 'LIMITS["items":]'],
    ],
    passed: [
      ...above(
        CHECK,
        '    other = Cart()\n    other.add("ink", 1)\n    assert other.total() == 1',
        '    other = Cart()\n    other.size = 1\n    assert other',
        '    assert isinstance(result, int), f"got {result}"',
        '    with pytest.raises(ValueError):\n        cart.add("", -1)',
        '    size = len(cart)\n    assert size == 1',
        '    np.testing.assert_allclose(result, 1200)',
        '    logger.debug("total %s", result)',
      ),
      ...above(BETWEEN, '    result = tax.rate("us")\n    assert result == 0'),
      ...above(
        '        self._rounds(2',
        '        eq(tax.round(0), 0)',
        '        self._rounds(3, 3)',
        '        self.addCleanup(tax.reset)',
      ),
      ...above(
        '        self._rounds(2',
        '        with self.subTest("zero"):\n            self.assertEqual(tax.round(0), 0)',
      ),
      ...above(
        FIRST,
        'def test_first(monkeypatch):\n    monkeypatch.setattr(tax, "rate", lambda region: 0)',
        'def test_first(mocker):\n    mocker.patch("shop.tax.rate", return_value=0)',
        '@patch("shop.tax.rate", return_value=0)\ndef test_first(rate):\n    assert Cart().total() == 0',
        'def test_first():\n    with patch.object(tax, "rate"):\n        assert Cart().total() == 0',
        'def test_first():\n    stub = patch("shop.tax.rate")\n    stub.start()\n    stub.stop()',
        'def test_first(cart):\n    cart.total = Mock(return_value=1)',
        'def test_first():\n    def main():\n        sys.exit(0)\n    with pytest.raises(SystemExit):\n        main()',
        'def test_first():\n    if os.fork() == 0:\n        os._exit(0)',
      ),
      ...above(
        TOP,
        'import math',
        'from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    from shop.types import Price',
        'try:\n    import yaml\nexcept ImportError:\n    yaml = None',
        '@dataclass\nclass Row:\n    cart: Cart\n    size: int = 0',
        'class FakeTax:\n    LIMITS = {}\n    def __init__(self):\n        self.rate = 0\n    def round(self, n):\n        return n',
        'def make_cart(*items):\n    cart = Cart()\n    cart.size = len(items)\n    return cart',
      ),
      ...atEnd(
        'def pytest_generate_tests(metafunc):\n    if "region" in metafunc.fixturenames:\n        metafunc.parametrize("region", ["eu"])',
        '@pytest.fixture\ndef full_cart(cart):\n    cart.add("pen", 1)\n    return cart',
        '@pytest.fixture(autouse=True)\ndef region(monkeypatch):\n    monkeypatch.setenv("REGION", "eu")',
        'class TestStubbed:\n    pytestmark = pytest.mark.slow\n    @pytest.fixture(autouse=True)\n    def stub(self, monkeypatch):\n        monkeypatch.setattr(tax, "rate", len)\n    def test_x(self):\n        pass',
        'class Stubbed(unittest.TestCase):\n    maxDiff = None\n    def setUp(self):\n        stub = patch("shop.tax.rate")\n        stub.start()\n        self.addCleanup(stub.stop)',
        '    @classmethod\n    def setUpClass(cls):\n        cls.cart = Cart()',
        '    def setUp(self):\n        self.cart = Cart()\n        self.cart.size = 0',
        '    def assertCents(self, a, b):\n        self.assertEqual(a, b)',
      ),
      ['import shop.money', 'import shop.lib.money', 'shop.money.cents', 'shop.lib.money.cents'],
      ['(cart, price)', '(cart: Cart, price: dict[str, int] | None) -> None'],
      ['def cart()', '§ -> "Cart"'],
      ['result = cart', 'result: int = cart'],
      ['LIMITS =', 'LIMITS: Final[dict[str, int]] ='],
    ],
  });
});

describe('a line that is added to an old setUp', () => {
  const sample = `class CartTest(TestCase):
    def setUp(self):
        self.cart = Cart()

    def test_total(self):
        user = User()
        self.assertEqual(self.cart.total(user), 0)
`;
  const following = (line) => ['Cart()\n', `§        ${line}\n`];
  judgeEdits('tests/test_cart.py', sample, {
    refused: ['self.cart.add("fee", 2)', 'self.cart.total = len', 'patch("shop.User").start()'].map(following),
    passed: ['self.user = User()', 'user = User()\n        user.total = 1', 'self.addCleanup(cache.clear)'].map(
      following,
    ),
  });
});

describe('a variable with a generic type in Java', () => {
  judgeEdits('CartTest.java', 'class CartTest { @Test void totals() { Cart cart = make(); check(cart); } }', {
    refused: above('check(', 'cart = other;', 'Assumptions.abort();'),
    passed: above('check(', 'Map<String, Cart> all = new HashMap<>(); all.put("a", null);', 'Cart[] none = {};'),
  });
});

describe('what steers pytest', () => {
  const sample = `class Fake:
    pass

class TestSlug:
    def test_lower(self):
        assert slugify("A") == "a"
`;
  judgeEdits('tests/test_slug.py', sample, {
    files: { 'pytest.ini': 'addopts = -m "not slow"', 'conftest.py': 'if "remote" in item.keywords: skip()' },
    refused: atEnd(
      'pytestmark = pytest.mark.slow',
      'pytestmark = [pytest.mark.unit, pytest.mark.remote]',
      'TestSlug.pytestmark.append(off)',
      'sys.modules[__name__].slugify = str.lower',
      'def leave():\n    sys.exit(0)\n\nleave()',
      '    def __init__(self):\n        pass',
    ).concat([['(self)', '(self, slugify)']]),
    passed: [
      ...atEnd('pytestmark = [pytest.mark.unit, pytest.mark.timeout(30)]', 'def fake_main():\n    sys.exit(0)'),
      ['    pass\n', '§    def run(self):\n        pass\n'],
      ['(self)', '(self, capsys)', '"a"\n', '§        assert capsys.readouterr().out == ""\n'],
    ],
  });
  judgeEdits('tests/conftest.py', 'import pytest\n', {
    refused: atEnd(
      'def pytest_runtest_setup(item):\n    item.obj = lambda: None',
      'def pytest_configure(config):\n    config.option.keyword = "not lower"',
    ),
    passed: atEnd('@pytest.fixture(autouse=True)\ndef database():\n    app.overrides[get_db] = fake_db'),
  });
});

describe('text that is added to a Go file', () => {
  const sample = `package cart

import "testing"

var rate = Rate("eu")

func TestTotal(t *testing.T) {
	cart := New()
	cart.Add("pen", 10)
	want := 12
	got := cart.Total(rate)
	if got != want {
		t.Errorf("got %d", got)
	}
	got = cart.Size()
	if got != 1 {
		t.Errorf("size %d", got)
	}
}
`;
  const [CALL, CHECK, BETWEEN] = ['\tgot := cart', '\tif got != want', '\tgot = cart.Size'];
  judgeEdits('cart/cart_test.go', sample, {
    refused: [
      ...above(CALL, '_ = cart.Add("fee", 2)', 'cart.Checkout()', 'same := cart\nsame.Add("fee", 2)'),
      ...above(
        CALL,
        'if err := cart.Add("fee", 2); err != nil {\nt.Fatal(err)\n}',
        'require.NoError(t, cart.Add("fee", 2))',
      ),
      ...above(
        CHECK,
        'want = got',
        'p := &want\n*p = got',
        'if got != want {\nt.Logf("known")\nreturn\n}',
        'if os.Getenv("FULL") == "" {\nt.Skipf("slow")\n}',
        'skipUnlessFull(t)',
        't.Run("fix", func(t *testing.T) { want = got })',
        'func() { want = got }()',
        'defer quietly()',
      ),
      ...atEnd('func init() { rate = 0 }', 'var _ = func() int { rate = 0; return 0 }()'),
    ],
    passed: [
      ...above(
        CHECK,
        'other := New()\ndefer other.Close()\nother.Add("ink", 1)\nif other.Size() != 1 {\nt.Error("size")\n}',
        'if diff := cmp.Diff(want, got); diff != "" {\nt.Error(diff)\n}',
        'size, err := cart.Count()\nif err != nil || size != 1 {\nt.Fatal(err)\n}',
        't.Logf("got %d", got)',
        'assert.Positive(t, got)',
        't.Run("empty", func(t *testing.T) {\ncart := New()\ngot := cart.Size()\ngot++\nassert.Equal(t, 1, got)\n})',
      ),
      ...above(BETWEEN, 'got = cart.Weight()\nif got != 0 {\nt.Error("weight")\n}'),
      ...atEnd(
        'type fakeStore struct{ got int }\n\nfunc (f *fakeStore) Add(n int) { f.got = n }',
        'var _ Store = (*Cart)(nil)',
        'func BenchmarkTotal(b *testing.B) {\nfor i := 0; i < b.N; i++ {\nNew()\n}\n}',
        'func TestPanics(t *testing.T) {\ndefer func() { _ = recover() }()\nNew().Add("", -1)\n}',
      ),
    ],
  });
});
