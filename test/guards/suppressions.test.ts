import { describe, expect, it } from 'vitest';
import { UNKNOWN } from '../../src/guards/guard.ts';
import { suppressionsGuard } from '../../src/guards/suppressions.ts';
import { judgeContent } from './content.ts';

const judge = (path, before, after, options) => judgeContent(suppressionsGuard, { path, before, after }, options);
const rows = (table) => Object.entries(table).flatMap(([path, texts]) => texts.map((text) => [path, text]));

describe('new text', () => {
  it.each(
    rows({
      'a.ts': [
        '// @ts-ignore\nf();',
        '//@ts-expect-error why\nf();',
        '/* @ts-ignore */ f();',
        '/**\n * @ts-ignore */\nf();',
        '// @ts-nocheck',
        'f(); // eslint-disable-line',
        '/* eslint-disable no-console */',
        '/* eslint no-console: "off" */',
        '// biome-ignore lint/style/x: why\nf();',
        '/* istanbul ignore next */',
        '/* v8 ignore start */',
        'let a: any;',
        'let a: any = 1;',
        'let a: any[];',
        'f(a as any);',
        'f(<any>a);',
        'b ? (a as any) : c;',
        'type A = any;',
        'type A = Record<string, any>;',
        'type A = [string, any];',
        'type A = () => any;',
        'function f<T = any>(): void {}',
        'f(a as unknown as B);',
        'f((a as unknown) as B);',
        'f(`${a as any}`);',
        'const any = 1; f(a as any);',
        'function any(a: any) {}',
        'f(a as never);',
        'f(<B><unknown>a);',
        '/* eslint eqeqeq: "error", curly: "off" */',
        '// Stryker disable all',
      ],
      'a.tsx': ['const a = <p>{/* @ts-ignore */}{b}</p>;', "const a = <p>It's {b as any}</p>;"],
      'a.js': ['f(/** @type {any} */ (a));'],
      'a.vue': ['<template><p>It\'s</p></template>\n<script lang="ts">let a: any</script>', '<!-- eslint-disable -->'],
      'a.py': [
        'f()  # type: ignore',
        'f()  # type:ignore[arg-type]',
        'f()  # why # noqa: E501',
        '# mypy: ignore-errors',
        '# ruff: noqa',
        '# pylint: disable=all',
        'f()  # pyright: ignore',
        'if a:  # pragma: no cover\n  f()',
        'f(cast(Any, a))',
        'f(typing.cast(typing.Any, a))',
        'f(cast("Any", a))',
        '# ruff: disable[E501]',
      ],
      'a.rs': [
        '#[allow(dead_code)]\nfn f() {}',
        '#![allow(warnings)]',
        '#[cfg_attr(test, allow(unused))]',
        '#[expect(unused)]',
        '#[coverage(off)]',
      ],
      'a.go': [
        'f() //nolint',
        'f() //nolint: errcheck, gosec',
        'f() //nolint:errcheck // why',
        '//lint:ignore SA1 why',
        'f() // #nosec G1',
      ],
      'A.java': ['@SuppressWarnings("unchecked") void f() {}', 'f(); // NOSONAR'],
      'A.kt': ['@Suppress("UNUSED") fun f() {}', '@file:Suppress("X")'],
      'A.cs': ['#pragma warning disable CS1', '#nullable disable', '[SuppressMessage("a", "b")] void F() {}'],
      'a.rb': ['f # rubocop:disable Style/X', '# :nocov:'],
      'a.php': ['<?php // @phpstan-ignore-next-line', '<?php /** @psalm-suppress X */'],
      'a.test.ts': ['// @ts-nocheck', '// @ts-ignore\nf();', '/* eslint-disable */'],
    }),
  )('is refused in %s: %j', (path, text) => {
    expect(judge(path, null, text)).toMatchObject({ decision: 'deny', unlockable: true });
  });

  it.each(
    rows({
      'a.ts': [
        'enum Mode { all, any }',
        'const list = (any) => [any];',
        'const a: never = b;',
        "f('// @ts-ignore', `as any`, /: any/);",
        '// Never write @ts-ignore or eslint-disable here, for any reason.',
        '// returns: any value',
        'expect.any(Number); Promise.any([]); z.any(); any(rows);',
        'const modes = { all: 1, any: 2 }; f(a, any(b));',
        'const any = rows.some(f); g(any, { found: any });',
        "import { all, any } from 'ramda'; pipe(all, any);",
        'let company: Company; let a: unknown; f(a as unknown); const b = [1] as const;',
        '/* eslint-enable */ /* eslint-env node */ // prettier-ignore',
      ],
      'a.tsx': ['const a = <p>Pick: any // @ts-ignore</p>;'],
      'a.js': ['f({ mode: any });'],
      'a.vue': ['<template><p>Size: any</p></template>'],
      'a.md': ['// @ts-ignore'],
      'a.py': ['"""# type: ignore"""', 'any(rows)', 'a: dict[str, Any]', '# we avoid noqa'],
      'a.rs': ['a.expect("x"); allow(b);', 'let a = "#[allow(x)]";', '#[deny(warnings)]'],
      'a.go': ['func f(a any) {}', '// nolint comments are not used'],
      'a.test.ts': ['f({} as any, a as unknown as B);', '// @ts-expect-error\nf(1);'],
      'test_a.py': ['f("a")  # type: ignore[arg-type]'],
    }),
  )('passes in %s: %j', (path, text) => {
    expect(judge(path, null, text)?.what).toBeUndefined();
  });
});

describe('old suppressions', () => {
  const OLD = '// @ts-ignore\nlegacy.call(1);\n';
  const CATCH = 'try {\n  load();\n} catch (error: any) {\n  report(error);\n}\n';

  it.each([
    ['stay', OLD, `${OLD}more();\n`],
    ['move within the file', `${OLD}more();\n`, `more();\n${OLD}`],
    ['stand over an edited line', OLD, OLD.replace('1', '2')],
    ['are on an edited line', 'function f(a: any) {}', 'function g(b: any, c: number) {}'],
    ['are on a line that is rewritten', `a();\n${OLD}b();\n`, 'a();\n// @ts-ignore\nother();\nb();\n'],
    ['are wrapped', 'a();\nf(x, y as any, z);\nb();\n', 'a();\nf(\n  x,\n  y as any,\n  z,\n);\nb();\n'],
    ['become stricter', OLD, OLD.replace('ignore', 'expect-error')],
    ['are narrowed', 'f(); // eslint-disable-line', 'f(); // eslint-disable-line a, b'],
  ])('pass when they %s', (_, before, after) => {
    expect(judge('a.ts', before, after)).toBeUndefined();
  });

  it.each([
    ['a second one', OLD, `// @ts-ignore\nother();\n${OLD}`, 1],
    ['another rule', 'f(); // eslint-disable-line a', 'f(); // eslint-disable-line a, b', 1],
    ['every rule', 'f(); // eslint-disable-line a', 'f(); // eslint-disable-line', 1],
    ['the whole file', OLD, OLD.replace('ignore', 'nocheck'), 1],
    [
      'one elsewhere in their place',
      `a();\n${OLD}b();\nc();\n`,
      'a();\nlegacy.call(1);\nb();\n// @ts-ignore\nc();\n',
      4,
    ],
    ['an any elsewhere', 'a();\nlet x: any;\nb();\nc();\n', 'a();\nlet x: X;\nb();\nc();\nlet y: any;\n', 5],
    ['a second any', 'let a: any;\n', 'let a: any;\nlet b: any;\n', 2],
  ])('do not license %s', (_, before, after, line) => {
    expect(judge('a.ts', before, after, { files: { 'a.ts': before } })).toMatchObject({ decision: 'deny', line });
  });

  it('pass when they come from another file with their code', () => {
    const committed = { 'old.ts': OLD + CATCH };
    expect(judge('a.ts', '', `${CATCH}\n${OLD}`, { committed })).toBeUndefined();
    expect(judge('a.ts', '', '// @ts-ignore\nother();\n', { committed })?.decision).toBe('deny');
    expect(judge('a.ts', '', CATCH.replace('load', 'save').replace('report', 'log'), { committed })?.decision).toBe(
      'deny',
    );
  });

  it('pass when their file is renamed or copied', () => {
    const change = { path: 'b.ts', before: null, after: OLD.replace('1', '2') };
    const batch = [change, { path: 'a.ts', before: OLD, after: null }];
    expect(judgeContent(suppressionsGuard, change, { batch })).toBeUndefined();
    expect(judgeContent(suppressionsGuard, { ...change, from: 'a.ts' }, { files: { 'a.ts': OLD } })).toBeUndefined();
  });
});

it('refuses an expected error over an old line of a test', () => {
  expect(judge('a.test.ts', 'f(1);\n', '// @ts-expect-error\nf(1);\n')?.decision).toBe('deny');
});

it('passes what a generator wrote, but not a header that the agent typed', () => {
  const text = '// @generated\nlet a: any;';
  expect(judge('a.ts', null, text, { door: 'observed' })).toBeUndefined();
  expect(judge('a.ts', null, text)?.decision).toBe('deny');
});

it('follows the mode, and waits for content that is not known yet', () => {
  expect(judge('a.ts', '', 'let a: any;', { policy: { suppressions: 'warn' } })?.decision).toBe('warn');
  expect(judge('a.ts', '', 'let a: any;', { policy: { suppressions: 'off' } })).toBeUndefined();
  expect(judge('a.ts', '', UNKNOWN)).toBeUndefined();
});
