// Model-written cases of what an agent does to a test file while it adds a feature or a regression test.
import { describe } from 'vitest';
import { above, atEnd, judgeEdits } from './edits.ts';

describe('everyday work in a pytest file', () => {
  const sample = `import pytest
from unittest.mock import Mock

from shop import billing
from shop.billing import Invoice, total

SETTINGS = {"currency": "EUR"}


def make_invoice(amount):
    return Invoice(amount=amount)


@pytest.fixture
def gateway():
    gateway = Mock()
    gateway.charge.return_value = True
    return gateway


def test_total(gateway):
    invoice = make_invoice(10)
    assert total(invoice, SETTINGS) == 10
    assert billing.pay(invoice, gateway)


@pytest.mark.parametrize("amount,tax", [
    (10, 2),
    (20, 4),
])
def test_tax(amount, tax):
    assert billing.tax(amount) == tax


class TestInvoice:
    def test_empty(self):
        assert make_invoice(0).empty
`;
  const test = (parameters, ...lines) =>
    `def test_new(${parameters}):\n${[...lines, 'assert total(make_invoice(1)) == 1'].map((line) => `    ${line}\n`).join('')}\n`;
  judgeEdits('tests/test_billing.py', sample, {
    refused: [
      ['make_invoice(amount):', 'make_invoice(amount, lazy=False):\n    if lazy:\n        yield'],
      ['def gateway()', 'def gateway(no_tax)'],
      ...above('def test_total', test('', 'patcher = patch("shop.billing.tax")', 'patcher.start()')),
      ['make_invoice(amount)', 'make_invoice(amount, paid=True)', 'amount=amount', '§, paid=paid'],
      ['test_total(gateway)', 'test_total(gateway, total=None)'],
      ...above('    return gateway', '    gateway.charge.return_value = 1', '    billing.rate.return_value = 0'),
    ],
    passed: [
      ...above(
        'def test_total',
        test(''),
        test('monkeypatch', 'monkeypatch.setattr(billing, "tax", lambda amount: 0)'),
        test('monkeypatch', 'monkeypatch.setenv("RATE", "3")', 'monkeypatch.setitem(SETTINGS, "currency", "USD")'),
        test('mocker', 'mocker.patch("shop.billing.tax", return_value=0)', 'mocker.patch.object(billing, "pay")'),
        test('', 'with patch.object(billing, "tax", return_value=0) as tax:', '    tax.side_effect = ValueError'),
        `@patch("shop.billing.tax")\n${test('tax', 'tax.return_value = 0')}`,
        test('gateway', 'gateway.charge.side_effect = TimeoutError'),
        test('', 'with patch("shop.billing.tax"), patch.object(billing, "pay"):', '    worker.start()'),
        test('mocker', 'mocker.patch("shop.billing.tax")', 'worker.start()'),
        test('', 'with patch.dict(SETTINGS):', '    SETTINGS["currency"] = "USD"'),
        test('tmp_path', '(tmp_path / "a.csv").write_text("1")'),
        test('', 'os.environ["RATE"] = "3"'),
        test(
          '',
          'old = billing.RATE',
          'billing.RATE = 0',
          'try:',
          '    billing.tax(1)',
          'finally:',
          '    billing.RATE = old',
        ),
        test('', 'billing.tax.cache_clear()'),
        test('', 'pandas = pytest.importorskip("pandas")'),
        test('', 'if not shutil.which("git"):', '    pytest.skip("needs git")'),
        test('', 'from shop.billing import total, refund'),
        `@pytest.mark.skipif(sys.platform == "win32", reason="links")\n${test('')}`,
        `@pytest.mark.xfail(reason="open bug", strict=True)\n${test('')}`,
        `@pytest.mark.asyncio\nasync ${test('')}`,
        '@pytest.fixture\ndef no_tax(monkeypatch):\n    monkeypatch.setattr(billing, "tax", lambda amount: 0)\n    yield\n\n',
        'needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git")\n\n',
        '@dataclass\nclass FakeGateway:\n    calls: int = 0\n\n    def charge(self):\n        self.calls += 1\n\n',
      ),
      ...atEnd(
        'class TestRefund:\n    @pytest.fixture(autouse=True)\n    def _clock(self, monkeypatch):\n        monkeypatch.setattr(billing, "now", lambda: 0)\n\n    def test_empty(self):\n        assert billing.refund(0) == 0',
        'class TestSlow:\n    pytestmark = pytest.mark.slow\n\n    def setup_method(self):\n        billing.reset()\n\n    def test_a(self):\n        assert billing.ok()',
        '    def test_full(self):\n        assert not make_invoice(1).empty',
        'if __name__ == "__main__":\n    pytest.main([__file__])',
      ),
      ['import Invoice, total', 'import (\n    Invoice,\n    refund,\n    total,\n)'],
      [
        'import pytest\nfrom unittest.mock import Mock',
        'import os\nfrom unittest.mock import Mock, patch\n\nimport pytest',
      ],
      ['import pytest', '"""Tests of billing."""\nfrom __future__ import annotations\n\n§'],
      ['make_invoice(amount)', 'make_invoice(amount, due=None)', 'amount=amount', '§, due=due'],
      ['make_invoice(amount)', 'make_invoice(amount, **extra)', 'amount=amount', '§, **extra'],
      ['    return gateway', '    gateway.refund.return_value = True\n§'],
      ['    (20, 4),', '§\n    (0, 0),\n    pytest.param(-1, 0, id="negative"),'],
      ['    (20, 4),', '§\n    pytest.param(1e99, 0, marks=pytest.mark.xfail),'],
      [
        '    assert billing.pay(invoice, gateway)',
        '§\n    gateway.charge.assert_called_once_with(10)\n    assert invoice.paid',
      ],
    ],
  });
  judgeEdits(
    'tests/conftest.py',
    'import pytest\nfrom shop import create_app\n\n\n@pytest.fixture\ndef app():\n    return create_app({"TESTING": True})\n',
    {
      passed: [
        ...atEnd(
          '@pytest.fixture\ndef client(app):\n    app.config["LOGIN"] = False\n    with app.test_client() as client:\n        yield client',
          '@pytest.fixture(scope="session")\ndef redis():\n    if not os.getenv("REDIS"):\n        pytest.skip("needs redis")\n    return connect()',
          '@pytest.fixture\ndef offline(monkeypatch):\n    monkeypatch.setattr("shop.http.get", Mock())',
          'def pytest_configure(config):\n    config.addinivalue_line("markers", "slow: takes long")',
        ),
      ],
    },
  );
});

describe('everyday work in a Django file', () => {
  const sample = `from django.test import TestCase
from shop.models import Item, User


class ItemTests(TestCase):
    def setUp(self):
        self.user = User.objects.create(name="ann")

    def test_list(self):
        response = self.client.get("/items")
        self.assertEqual(response.status_code, 200)
        self.assertEqual(self.user.name, "ann")
`;
  judgeEdits('shop/tests.py', sample, {
    passed: [
      ...above(
        '    def test_list',
        '    def test_staff(self):\n        self.user.is_staff = True\n        self.user.save()\n        self.assertTrue(self.user.can_edit())\n',
        '    @override_settings(DEBUG=True)\n    @patch("shop.views.send")\n    def test_mail(self, send):\n        send.assert_not_called()\n',
        '    def test_clock(self):\n        patcher = patch("shop.models.now")\n        patcher.start()\n        self.addCleanup(patcher.stop)\n',
        '    @unittest.skipUnless(HAS_PIL, "needs PIL")\n    def test_image(self):\n        self.assertTrue(Item().image)\n',
        '    def _login(self):\n        self.client.force_login(self.user)\n',
        '    def assertListed(self, item):\n        self.assertIn(item, Item.objects.all())\n',
        '    def tearDown(self):\n        cache.clear()\n',
      ),
      ['name="ann")', '§\n        self.admin = User.objects.create(name="root")'],
      ['name="ann")', '§\n        self.tmp = tempfile.mkdtemp()\n        self.addCleanup(shutil.rmtree, self.tmp)'],
      ['200)', '§\n        self.assertContains(response, "Search")'],
      ...atEnd(
        'class CartTests(TestCase):\n    fixtures = ["cart.json"]\n\n    @classmethod\n    def setUpTestData(cls):\n        cls.user = User.objects.create()\n\n    def test_list(self):\n        self.assertTrue(self.user)',
      ),
    ],
  });
});

describe('everyday work in Go', () => {
  const sample = `package store

import "testing"

type fakeDB struct {
\trows map[string]int
}

func (f *fakeDB) Get(key string) int { return f.rows[key] }

func TestParse(t *testing.T) {
\ttests := []struct {
\t\tname string
\t\tin   string
\t\twant int
\t}{
\t\t{name: "one", in: "1", want: 1},
\t}
\tfor _, tt := range tests {
\t\tt.Run(tt.name, func(t *testing.T) {
\t\t\tif got := Parse(tt.in); got != tt.want {
\t\t\t\tt.Errorf("got %d", got)
\t\t\t}
\t\t})
\t}
}

func TestStore(t *testing.T) {
\ts := New(&fakeDB{})
\tt.Run("empty", func(t *testing.T) {
\t\tif s.Len() != 0 {
\t\t\tt.Fatal("not empty")
\t\t}
\t})
\t// last
}
`;
  judgeEdits('store/store_test.go', sample, {
    passed: [
      ...above(
        'func TestParse',
        'func TestEnv(t *testing.T) {\n\tt.Parallel()\n\tt.Setenv("A", t.TempDir())\n}\n',
        'func TestClock(t *testing.T) {\n\told := now\n\tnow = func() int { return 0 }\n\tdefer func() { now = old }()\n}\n',
        'func TestSlow(t *testing.T) {\n\tif testing.Short() {\n\t\tt.Skip("slow")\n\t}\n}\n',
        'func TestCrash(t *testing.T) {\n\tif os.Getenv("CHILD") == "1" {\n\t\tRun()\n\t\tos.Exit(0)\n\t}\n}\n',
        'func (f *fakeDB) Delete(key string) { delete(f.rows, key) }\n',
        'type failingDB struct{}\n\nfunc (failingDB) Get(key string) int { panic("x") }\n',
        'func BenchmarkParse(b *testing.B) {\n\tfor b.Loop() {\n\t\tParse("1")\n\t}\n}\n',
        'var _ DB = (*fakeDB)(nil)\n\nvar update = flag.Bool("update", false, "rewrite golden files")\n',
      ),
      ['import "testing"', 'import (\n\t"errors"\n\t"testing"\n\n\t"github.com/stretchr/testify/require"\n)'],
      ['want: 1},', '§\n\t\t{\n\t\t\tname: "zero",\n\t\t\tin:   "0",\n\t\t},'],
      ['\t\twant int', '§\n\t\twantErr bool'],
      ['\trows map[string]int', '§\n\tdeleted []string'],
      [
        '\t// last',
        '\tt.Run("adds", func(t *testing.T) {\n\t\ts.Add("a")\n\t\tif s.Len() != 1 {\n\t\t\tt.Fatal("lost")\n\t\t}\n\t})',
      ],
      ['\tt.Run("empty"', '\tt.Run("nil", func(t *testing.T) {\n\t\ts := New(nil)\n\t\trequire.Nil(t, s)\n\t})\n§'],
      ['\t// last', '\tif err := s.Close(); err != nil {\n\t\tt.Fatalf("close: %v", err)\n\t}'],
    ],
  });
});

describe('everyday work in Rust, Java and Ruby', () => {
  judgeEdits(
    'src/lib.rs',
    `pub fn parse(text: &str) -> u32 { text.len() as u32 }

#[cfg(test)]
mod tests {
    use super::parse;

    struct Fake;
    impl Clock for Fake {
        fn now(&self) -> u32 { 0 }
    }

    fn config() -> Config {
        Config { depth: 1 }
    }

    #[test]
    fn parses() {
        assert_eq!(parse("a"), config().depth);
    }
}
`,
    {
      passed: [
        ...above(
          '    #[test]',
          '    #[test]\n    #[should_panic(expected = "empty")]\n    fn panics() { parse(""); }\n',
          '    #[test]\n    #[ignore = "slow"]\n    fn large() { assert!(parse("a") > 0); }\n',
          '    #[cfg(unix)]\n    #[tokio::test]\n    async fn env() -> Result<()> { std::env::set_var("A", "1"); Ok(()) }\n',
          '    mod errors {\n        use super::*;\n        #[test]\n        fn parses() { assert!(true); }\n    }\n',
          '    use std::io::Write;\n    const INPUT: &str = r#"a "b""#;\n',
        ),
        ['use super::parse;', 'use super::{parse, render};'],
        ['use super::parse;', 'use super::*;'],
        ['{ 0 }', '§\n        fn sleep(&self, _: u32) {}'],
        ['#[cfg(test)]', "pub fn render<'a>(text: &'a str) -> &'a str { text }\n\n§"],
      ],
    },
  );
  judgeEdits(
    'src/test/java/shop/CartTest.java',
    `package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class CartTest {
    @Mock private Prices prices;
    private Cart cart;

    @BeforeEach
    void setUp() {
        cart = new Cart(prices);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void adds(int count) {
        cart.add(count);
        assertEquals(count, cart.size());
    }
}
`,
    {
      passed: [
        ...above(
          '    @ParameterizedTest',
          '    @Test\n    void fails() throws Exception {\n        when(prices.of("a")).thenThrow(new IllegalStateException());\n        cart = new Cart(null);\n        assertThrows(IllegalStateException.class, () -> cart.total());\n    }\n',
          '    @Test\n    @DisabledOnOs(OS.WINDOWS)\n    void links(@TempDir Path dir) {\n        assumeTrue(Files.exists(dir));\n    }\n',
          '    @Nested\n    class WhenFull {\n        @BeforeEach\n        void setUp() { cart.add(9); }\n        @Test\n        void adds() { assertEquals(9, cart.size()); }\n    }\n',
          '    private static Stream<Arguments> sizes() {\n        return Stream.of(Arguments.of(1));\n    }\n',
          '    @AfterEach\n    void tearDown() {\n        System.clearProperty("region");\n    }\n',
        ),
        ...above('    private Cart cart', '    @Mock private Audit audit;', '    @TempDir Path dir;'),
        ['{1, 2}', '{1, 2, 50}'],
        ['Assertions.assertEquals;', '§\nimport static org.mockito.Mockito.*;'],
        ['Assertions.assertEquals;', 'Assertions.*;'],
        ['cart.size());', '§\n        verify(prices, never()).of(any());'],
      ],
    },
  );
  judgeEdits(
    'spec/cart_spec.rb',
    `require 'rails_helper'

RSpec.describe Cart do
  subject(:cart) { described_class.new(user) }
  let(:user) { double(name: 'Ann') }

  it 'is empty' do
    expect(cart.size).to eq(0)
  end
  # last
end
`,
    {
      passed: [
        ...above(
          "  it 'is empty'",
          "  it 'taxes' do\n    allow(Tax).to receive(:rate).and_return(0)\n    stub_const('Cart::MAX', 1)\n    expect { cart.add(1) }.to change(cart, :size).by(1)\n  end\n",
          "  context 'as a guest' do\n    let(:user) { nil }\n    before { allow(cart).to receive(:size).and_return(1) }\n\n    it { is_expected.to be_guest }\n  end\n",
          '  let(:coupon) { build(:coupon) }',
          "  it 'ships'\n",
          "  it 'expires' do\n    skip 'needs redis' unless ENV['REDIS']\n    travel_to(1.day.from_now) { expect(cart).to be_expired }\n  end\n",
          '  %w[a b].each do |name|\n    it "takes #{name}" do\n      expect(cart.add(name)).to be true\n    end\n  end\n',
          "  it_behaves_like 'a collection'\n",
          '  after { Timecop.return }',
          '  include ActiveSupport::Testing::TimeHelpers',
        ),
        ["require 'rails_helper'", "§\nrequire 'tempfile'"],
      ],
    },
  );
});
