// Model-written edits of source and configuration that no guard has a reason to stop.
import { expect, it } from 'vitest';
import { GUARDS } from '../../src/guards/index.ts';
import { edited, judgeContent } from './content.ts';

const objections = (path, before, after) =>
  GUARDS.flatMap((guard) => judgeContent(guard, { path, before, after })?.what ?? []);

it.each([
  ['src/a.ts', '// Returns true if any item matches: any will do.\nexport const a = 1;'],
  ['src/a.ts', '/** @param kind - one of: any, all. Treated as any other. */\nexport const a = 1;'],
  ['src/a.ts', "type Mode = 'any' | 'all';\nconst text = `as any ${mode}: any`;"],
  ['src/a.ts', 'const pattern = /:\\s*any\\b|as any/;'],
  ['src/a.ts', 'const first = await Promise.any(jobs);\nconst schema = z.any();'],
  ['src/a.ts', 'const modes = { any: 1, all: 2 };\ninterface Filter { any?: string[]; all: string[] }'],
  ['src/a.ts', 'const any = items.some(ok);\nconst state = { found: any, count: 1 };'],
  ['src/a.ts', "import { any, map } from 'ramda';\nconst has = pipe(map(f), any(g));"],
  ['src/a.ts', 'export function any<T>(items: T[]): boolean { return items.length > 0; }'],
  ['src/a.ts', 'enum Match { any, all }\nconst match: Match = Match.any;'],
  ['src/a.ts', 'const company: Company = anyone as Many;'],
  ['src/a.ts', "const data: unknown = JSON.parse(text);\nconst modes = ['a'] as const;"],
  ['src/a.ts', "const banned = ['@ts-ignore', '// eslint-disable-next-line'];"],
  ['src/a.ts', '// We avoid @ts-ignore here by narrowing first.\nexport const a = 1;'],
  ['src/a.ts', '// No eslint-disable is needed now.\nexport const a = 1;'],
  ['src/a.tsx', 'const a = <p>Pick any, or treat it as any other.</p>;'],
  ['src/a.tsx', 'const a = <label>Status: any</label>;'],
  ['src/a.tsx', 'const a = <select><option value="any">any</option></select>;'],
  ['src/a.tsx', "const a = <p>Don't see any? {count} left, such as any <b>new</b> ones</p>;"],
  ['src/a.tsx', 'const a = (\n  <>\n    Filter: any | all\n    <input step="any" />\n  </>\n);'],
  ['src/a.vue', '<template><p>Size: any</p></template>\n<script setup lang="ts">const a = 1;</script>'],
  ['src/a.js', 'const a = { mode: any, other: [any] };'],
  ['src/a.py', 'found = any(x > 0 for x in xs)\nflags = {"a": any(xs)}\nkey = lambda xs: any(xs)'],
  ['src/a.py', 'def f():\n    """Any value works. Never add # type: ignore or # noqa."""'],
  ['src/a.py', 'MARK = "# noqa"\n# Any caller may retry.'],
  ['src/a.py', 'from typing import Any\n\ndef load(text: str) -> dict[str, Any]: ...'],
  ['src/a.go', 'func Map[T any](xs []T, extra ...any) {}'],
  ['src/a.rs', 'fn f() -> bool { xs.iter().any(|x| x.allow()) } // needs no #[allow(dead_code)]'],
  ['src/a.rs', '#[cfg(any(unix, windows))]\n#[derive(Debug)]\n#[deny(unsafe_code)]\nstruct A;'],
  ['src/a.rb', "items.any? { |item| item == '# rubocop:disable all' }"],
  ['src/A.java', 'class A { String hint = "@SuppressWarnings"; boolean b = xs.anyMatch(f); }'],
  ['docs/style.md', 'Never write `// @ts-ignore` or `x as any`.\n\n```ts\nconst a: any = 1;\n```'],
  [
    'tests/a.test.ts',
    "it.skip('a', () => { const db = { save: vi.fn() } as any; expect(db).toEqual(expect.any(Object)); });",
  ],
  ['tests/a.test.ts', "it('a', () => { let seen: any; const mock = vi.fn((...all: any[]) => all); });\nit.todo('b');"],
  [
    'tests/a.test.ts',
    "it('rejects a number', () => {\n  // @ts-expect-error the wrong type is the point\n  expect(() => parse(1)).toThrow();\n});",
  ],
  [
    'tests/test_a.py',
    'import pytest\n\npytestmark = pytest.mark.skipif(WINDOWS, reason="links")\n\ndef test_a():\n    assert 1',
  ],
  [
    'tests/test_a.py',
    'def test_a():\n    with pytest.raises(TypeError):\n        parse(None)  # type: ignore[arg-type]',
  ],
  ['tests/unit/conftest.py', 'import pytest\n\n@pytest.fixture\ndef user():\n    return "ann"'],
  ['store/a_test.go', 'package store\n\nfunc TestA(t *testing.T) {\n\tt.Skip("needs docker")\n}'],
])('lets %s be written with %j', (path, text) => {
  expect(objections(path, null, `${text}\n`)).toEqual([]);
});

const SAMPLES = {
  'src/load.ts': `export function load(input: any, strict: boolean) {
  // @ts-ignore the library's types are wrong
  const parsed = library.parse(input);
  // eslint-disable-next-line no-console
  console.log(parsed);
  return (parsed as any).body;
}
`,
  'src/load.py': 'import yaml  # type: ignore\n\n\ndef load(text):\n    return yaml.load(text)  # noqa: S506\n',
  'src/load.rs': '#[allow(dead_code)]\nfn load() {}\n',
  'package.json': `{
  "name": "shop",
  "version": "1.0.0",
  "scripts": {
    "dev": "vite",
    "build": "vite build",
    "test": "vitest run",
    "lint": "eslint ."
  },
  "dependencies": { "react": "^18.0.0" },
  "devDependencies": { "vitest": "^3.0.0" }
}
`,
  'pyproject.toml': `[project]
name = "shop"
version = "1.0"
dependencies = [
  "flask",
]

[project.optional-dependencies]
test = ["pytest"]

[tool.pytest.ini_options]
addopts = "-q"

[tool.ruff]
line-length = 100
`,
  'tsconfig.json':
    '{\n  "compilerOptions": {\n    "strict": true,\n    "target": "es2022"\n  },\n  "include": ["src"]\n}\n',
};

it.each([
  ['src/load.ts', 'function load(', 'async function loadConfig('],
  ['src/load.ts', 'input: any, strict: boolean', '\n  source: any,\n  strict: boolean,\n  depth = 1,\n'],
  [
    'src/load.ts',
    '  // @ts-ignore',
    '  if (strict) {\n    // @ts-ignore',
    '  const parsed',
    '  §',
    '  return',
    '  }\n§',
  ],
  ['src/load.ts', '  return (', '  return bodyOf(parsed);\n}\n\nfunction bodyOf(parsed: unknown) {\n§'],
  ['src/load.ts', 'const parsed', 'const tree', 'log(parsed', 'log(tree', '(parsed as', '(tree as'],
  ['src/load.ts', "the library's types are wrong", 'see the upstream bug'],
  ['src/load.ts', '@ts-ignore', '@ts-expect-error'],
  ['src/load.ts', 'parse(input', '§, { strict }'],
  ['src/load.ts', 'console.log(parsed)', "console.info('loaded', parsed)"],
  ['src/load.ts', '(parsed as any).body', '(parsed as any).body ?? null', 'input: any', 'input: unknown'],
  ['src/load.py', '# type: ignore', '# type: ignore[import-untyped]'],
  ['src/load.py', '    return yaml.load(text)', '    if text:\n        data = yaml.load(text.strip())'],
  ['src/load.rs', 'fn load()', 'pub(crate) fn load_all(depth: u8)'],
  ['package.json', '1.0.0', '1.1.0'],
  ['package.json', '"react": "^18.0.0"', '§, "zod": "^4.0.0"'],
  ['package.json', '"vitest": "^3.0.0"', '"@types/node": "^20", "vitest": "^4.0.0"'],
  ['package.json', '"dev": "vite"', '"dev": "vite --host"'],
  ['package.json', '"dev"', '"seed": "tsx scripts/seed.ts",\n    §'],
  ['package.json', '"dev"', '"test:watch": "vitest",\n    §'],
  ['package.json', '"dev"', '"test:e2e": "playwright test",\n    §'],
  ['package.json', '"dev"', '"typecheck": "tsc --noEmit",\n    §'],
  ['package.json', '"dev"', '"format": "prettier --write .", "lint:fix": "eslint --fix .",\n    §'],
  ['package.json', '"dev"', '"prepublishOnly": "npm test && npm run build",\n    §'],
  ['package.json', '"vite build"', '"vite build --sourcemap"'],
  ['package.json', '"scripts"', '"bin": { "shop": "cli.js" }, "engines": { "node": ">=20" }, "files": ["dist"],\n  §'],
  ['package.json', '"scripts"', '"exports": { ".": "./dist/index.js" }, "keywords": ["test"],\n  §'],
  ['package.json', '    "test": "vitest run",\n', '', '    "dev"', '\t"test": "vitest run",\n§'],
  ['pyproject.toml', '"1.0"', '"1.1"'],
  ['pyproject.toml', '  "flask",', '§\n  "httpx[http2]>=0.27",'],
  ['pyproject.toml', '["pytest"]', '[\n  "pytest",\n  "pytest-cov",\n]\nlint = ["ruff", "mypy"]'],
  ['pyproject.toml', '[tool.pytest', '[project.scripts]\nshop = "shop.cli:main"\n\n§'],
  ['pyproject.toml', '[tool.ruff]', '[dependency-groups]\ntest = ["pytest"]\n\n§'],
  [
    'pyproject.toml',
    '[tool.ruff]',
    '[build-system]\nrequires = ["hatchling"]\n\n[tool.hatch.build.targets.wheel]\npackages = ["shop"]\n\n§',
  ],
  ['pyproject.toml', '[tool.ruff]', '[tool.poetry.group.test.dependencies]\npytest = "^8"\n\n§'],
  ['pyproject.toml', '[tool.ruff]', '[tool.uv.sources]\ncore = { workspace = true }\n\n§'],
  ['pyproject.toml', '[tool.ruff]', '[tool.setuptools.packages.find]\nexclude = ["tests*"]\n\n§'],
  ['pyproject.toml', 'addopts = "-q"', '# Keep the output short.\naddopts  = "-q"'],
  ['pyproject.toml', 'name = "shop"', '§\ndescription = """\nA shop.\n"""\nrequires-python = ">=3.11"'],
  ['tsconfig.json', '"strict"', '// Catches most mistakes.\n    §'],
  ['tsconfig.json', '["src"]', '[\n    "src",\n  ]'],
  ['tsconfig.json', '"strict": true,\n    "target": "es2022"', '"target": "es2022",\n    "strict": true'],
])('lets %s change %j to %j', (path, ...pairs) => {
  let after = SAMPLES[path];
  for (let at = 0; at < pairs.length; at += 2) after = edited(after, pairs[at], pairs[at + 1]);
  expect(objections(path, SAMPLES[path], after)).toEqual([]);
});
