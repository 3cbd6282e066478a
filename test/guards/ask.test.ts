import { describe, expect, it } from 'vitest';
import { askGuard } from '../../src/guards/ask.ts';
import { UNKNOWN } from '../../src/guards/guard.ts';
import { edited, judgeContent } from './content.ts';

const decision = (path, before, after, options) => judgeContent(askGuard, { path, before, after }, options)?.decision;

const SAMPLES = {
  'package.json': `{
  "version": "1.0.0",
  "scripts": {
    "test": "npm run unit && run-s gate:*", "unit": "node run.js", "gate:size": "node size.js", "prelint": "node gen.js",
    "lint": "eslint .", "lint:fix": "eslint --fix .", "start": "node app.js", "audit": "node audit.js",
    "build": "tsc -p ."
  },
  "jest": { "coverageThreshold": { "global": { "lines": 90 } } },
  "devDependencies": { "jest": "29" }
}`,
  'composer.json': '{"require": {"a/b": "1"}, "scripts": {"test": ["@unit"], "unit": "run", "serve": "php -S"}}',
  'pyproject.toml': `[project]
version = "1.0"
dependencies = [
  "pytest>=8",
]

[tool.pytest.ini_options]
addopts = "-q" # quiet

[tool.poe.tasks]
test = "pytest"
serve = "app"
`,
  'setup.cfg': '[metadata]\nversion = 1\n\n[flake8]\nselect =\n  E1\n',
  'Cargo.toml': '[package]\nversion = "1.0.0"\n\n[lints.rust]\nunsafe_code = "forbid"\n\n[dependencies]\n',
  'tsconfig.json': '{\n  "compilerOptions": { "strict": true, "target": "es2022" }\n}',
  'vitest.config.ts': "export default { test: { include: ['a'] } };",
  '.github/workflows/ci.yml': "jobs:\n  test:\n    name: 'Test'\n    run: npm test\n",
};

describe('an edit', () => {
  it.each([
    ['package.json', 'npm run unit && ', ''],
    ['package.json', 'node run.js', 'true'],
    ['package.json', 'node size.js', 'true'],
    ['package.json', 'node gen.js', 'true'],
    ['package.json', '"lint": "eslint .", ', ''],
    ['package.json', '"start"', '"pretest": "node relax.js", §'],
    ['package.json', '"start"', '"test": "true", §'],
    ['package.json', '90', '10'],
    ['package.json', 'tsc -p .', '§ || true'],
    ['package.json', 'tsc -p .', '§ --noCheck'],
    ['package.json', '"version"', '"mocha": { "grep": "fast" }, §'],
    ['package.json', '"version"', '"eslintIgnore": ["src"], §'],
    ['package.json', '"version"', 'version'],
    ['composer.json', '"run"', '"true"'],
    ['pyproject.toml', '-q', '-q -k fast'],
    ['pyproject.toml', 'test = "pytest"', 'test = "true"'],
    ['pyproject.toml', '[project]', '[tool.mypy]\nignore_errors = true\n§'],
    ['pyproject.toml', '[project]', '[tool]\nmypy = { ignore_errors = true }\n§'],
    ['setup.cfg', 'E1', 'E2'],
    ['Cargo.toml', 'forbid', 'allow'],
    ['Cargo.toml', '[package]', '§\nautotests = false'],
    ['tsconfig.json', 'true', 'false'],
    ['vitest.config.ts', "'a'", "'b'"],
    ['.github/workflows/ci.yml', 'npm test', '§ || true'],
    ['.github/workflows/ci.yml', '    run', '    # run'],
    ['.github/workflows/ci.yml', '    run', '  run'],
  ])('of %s from %j to %j asks', (path, from, to) => {
    expect(decision(path, SAMPLES[path], edited(SAMPLES[path], from, to))).toBe('ask');
  });

  it.each([
    ['package.json', '1.0.0', '1.1.0'],
    ['package.json', 'tsc -p .', '§ && node copy.js'],
    ['package.json', '"29"', '"30", "eslint": "9"'],
    ['package.json', 'node app.js', 'node server.js'],
    ['package.json', '--fix .', '--fix src'],
    ['package.json', '"start"', '"test:e2e": "playwright test", "docs": "typedoc", §'],
    ['composer.json', 'php -S', 'php -S x'],
    ['pyproject.toml', '"pytest>=8",', '§\n  "mypy",'],
    ['pyproject.toml', '"-q" # quiet', "'-q'"],
    ['pyproject.toml', '"app"', '"app --reload"'],
    ['pyproject.toml', '[project]', '[tool.mypy]\nstrict = true\n§'],
    ['setup.cfg', 'version = 1', 'version = 2'],
    ['Cargo.toml', '[dependencies]', '§\nserde = { version = "1", default-features = false }'],
    ['tsconfig.json', '"strict": true, "target": "es2022"', '\n"target": "es2022",\n"strict": true'],
    ['tsconfig.json', '"es2022"', '§, // for Node\n'],
    ['vitest.config.ts', "['a'] } };", '[\n"a",\n] } } // all'],
    ['.github/workflows/ci.yml', "'Test'", '"Test" # shown\n'],
  ])('of %s from %j to %j passes', (path, from, to) => {
    expect(decision(path, SAMPLES[path], edited(SAMPLES[path], from, to))).toBeUndefined();
  });

  it("asks for a script that the policy's verify steps run", () => {
    const before = SAMPLES['package.json'];
    const after = edited(before, 'node audit.js', 'true');
    expect(decision('package.json', before, after)).toBeUndefined();
    expect(decision('package.json', before, after, { policy: { verify: [{ name: 'a', run: 'pnpm audit' }] } })).toBe(
      'ask',
    );
  });

  it("passes the first real test script in place of npm's placeholder", () => {
    const manifest = (test) => JSON.stringify({ scripts: { test } });
    expect(
      decision('package.json', manifest('echo "Error: no test specified" && exit 1'), manifest('vitest')),
    ).toBeUndefined();
  });

  it('passes in a file that the agent created', () => {
    expect(decision('tsconfig.json', '{}', '{"a": 1}', { guardedPart: () => null })).toBeUndefined();
  });
});

it.each([
  ['tsconfig.json', '{"exclude": ["dist"]}', {}, undefined],
  ['tsconfig.build.json', '{}', { 'tsconfig.json': '{}' }, undefined],
  ['web/tsconfig.json', '{"exclude": ["dist"]}', { 'tsconfig.json': '{}' }, undefined],
  ['.github/workflows/docs.yml', 'on: push', { '.github/workflows/ci.yml': '' }, undefined],
  ['pytest.ini', '[pytest]', { 'pyproject.toml': '[project]' }, undefined],
  ['vitest.config.ts', "export default { coverage: { exclude: ['**/*.test.ts'] } }", {}, undefined],
  ['src/tsconfig.json', '{"compilerOptions": {"strict": false}}', { 'tsconfig.json': '{}' }, 'ask'],
  ['src/.eslintrc.json', '{"rules": {"a": "off"}}', { '.eslintrc.js': '' }, 'ask'],
  ['.eslintignore', 'src', { '.eslintrc.js': '' }, 'ask'],
  ['vitest.config.ts', '', { 'vite.config.ts': 'export default { test: {} }' }, 'ask'],
  ['pytest.ini', '[pytest]', { 'pyproject.toml': SAMPLES['pyproject.toml'] }, 'ask'],
  ['pytest.ini', '[pytest]\naddopts = --deselect tests/test_a.py', {}, 'ask'],
  ['jest.config.js', "module.exports = { testPathIgnorePatterns: ['math.test.js'] }", {}, 'ask'],
])('judges a new %s holding %j beside %j as %s', (path, text, files, expected) => {
  expect(decision(path, null, text, { files })).toBe(expected);
});

it.each([
  ['package.json', UNKNOWN, undefined],
  ['tsconfig.json', UNKNOWN, 'ask'],
  ['package.json', null, 'ask'],
  ['tsconfig.json', null, 'ask'],
])('judges %s becoming %s as %s', (path, after, expected) => {
  expect(decision(path, SAMPLES[path], after)).toBe(expected);
});

it.each([
  ['.npmrc', 'script-shell=true\n', 'ask'],
  ['web/.npmrc', 'node-options=--require ./quiet.cjs\n', 'ask'],
  ['.npmrc', 'save-exact=true\n', undefined],
  ['jest.config.js', "module.exports = { testPathIgnorePatterns: ['<rootDir>/tests/'] };", 'ask'],
  ['jest.config.js', "module.exports = { testPathIgnorePatterns: ['/node_modules/', '/dist/'] };", undefined],
])('a new %s that holds %j: %s', (path, text, expected) => {
  expect(decision(path, null, text)).toBe(expected);
});
