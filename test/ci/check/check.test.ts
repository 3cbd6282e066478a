import { chmodSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkBranch } from '../../../src/ci/check/check.ts';
import { checkAnnotations, checkLines } from '../../../src/ci/check/report.ts';
import { tempProject } from '../../support/project.ts';

const TEST = "import { add } from '../src/add.js';\n\ntest('adds', () => {\n  expect(add(1, 2)).toBe(3);\n});\n";
const WEAKENED = TEST.replace('toBe(3)', 'toBeDefined()');
const POLICY = "version: 1\npaths:\n  protected: [vendor/]\nrules:\n  - forbid: 'debugger'\n";
const HOOKS = {
  PreToolUse: [
    { hooks: [{ type: 'command', command: 'node', args: ['${CLAUDE_PROJECT_DIR}/.claude/belay/hook.cjs'] }] },
  ],
};
const BELAY = {
  '.claude/belay.yaml': POLICY,
  '.claude/belay/hook.cjs': '/* eslint-disable */\n// @ts-nocheck\nrun();\n',
  '.claude/settings.json': JSON.stringify({ hooks: HOOKS }),
};
const LEGACY = '// @ts-ignore\nexport const legacy = window.legacy.value;\n';
const FILES = {
  'src/add.js': 'export const add = (a, b) => a + b;\n',
  'src/legacy.ts': LEGACY,
  'tests/add.test.js': TEST,
  'vendor/lib.js': 'lib();\n',
  'package.json': '{ "scripts": { "test": "vitest" } }\n',
  'package-lock.json': '{}\n',
  'old.pem': 'key\n',
};

function onBranch(files = { ...FILES, ...BELAY }) {
  const project = tempProject(files).commit();
  project.git('switch', '-qc', 'work');
  return project;
}

const check = (project, options) => checkBranch(project.root, { base: 'main', ...options });
const pathsAt = (report, wanted) => [
  ...new Set(report.findings.filter(({ level }) => level === wanted).map(({ path }) => path)),
];
const refused = (project, options) => pathsAt(check(project, options), 'error');

describe('a committed change', () => {
  test.for([
    ['a weakened test', { 'tests/add.test.js': WEAKENED }],
    ['a deleted test', { 'tests/add.test.js': null }],
    ['a renamed test', { 'tests/add.test.js': null, 'tests/add.txt': TEST }],
    ['a protected file', { 'vendor/lib.js': 'patched();\n' }],
    ['a new protected file, empty', { 'vendor/new.js': '' }],
    ['a check script, which would ask', { 'package.json': '{ "scripts": { "test": "true" } }\n' }],
    ['a suppression', { 'src/new.ts': '// @ts-expect-error\nbroken();\n' }],
    ['a project rule', { 'src/add.js': 'debugger;\n' }],
    ['a new secret', { '.env': 'TOKEN=abc\n' }],
    ['a changed secret', { 'old.pem': 'another key\n' }],
    ['the policy', { '.claude/belay.yaml': 'version: 1\n' }],
    ['the runtime', { '.claude/belay/hook.cjs': '' }],
    ['the wiring', { '.claude/settings.json': '{}' }],
    ['local settings that switch hooks off', { '.claude/settings.local.json': '{ "disableAllHooks": true }' }],
  ])('is a finding: %s', ([, files]) => {
    expect(refused(onBranch().write(files).commit())).toEqual([Object.keys(files)[0]]);
  });

  test.for([
    ['source', { 'src/add.js': 'export const add = (a, b) => b + a;\n' }],
    ['a new case', { 'tests/add.test.js': `${TEST}\ntest('zero', () => {\n  expect(add(0, 0)).toBe(0);\n});\n` }],
    ['a lock file', { 'package-lock.json': '{ "lockfileVersion": 3 }\n' }],
    ['a deleted secret', { 'old.pem': null }],
    ['a suppression that moves with its file', { 'src/legacy.ts': null, 'src/old/legacy.ts': LEGACY }],
    ['other settings', { '.claude/settings.json': JSON.stringify({ hooks: HOOKS, model: 'opus' }) }],
    ['a test saved with CRLF and a byte-order mark', { 'tests/add.test.js': `\uFEFF${TEST.replaceAll('\n', '\r\n')}` }],
    ['a test saved as UTF-16', { 'tests/add.test.js': Buffer.from(`\uFEFF${TEST}`, 'utf16le') }],
    [
      "a test's import that follows a moved file",
      { 'src/add.js': null, 'lib/add.js': FILES['src/add.js'], 'tests/add.test.js': TEST.replace('src/', 'lib/') },
    ],
  ])('passes: %s', ([, files]) => {
    expect(check(onBranch().write(files).commit())).toMatchObject({ passed: true, findings: [] });
  });
});

describe('the base', () => {
  test('gives the policy, whatever the branch makes of it', () => {
    const project = onBranch().write({
      '.claude/belay.yaml': 'version: 1\ntests: { mode: off }\n',
      'tests/add.test.js': WEAKENED,
    });
    expect(refused(project.commit())).toEqual(['.claude/belay.yaml', 'tests/add.test.js']);
  });

  test('gives its newest policy, and its own later changes are not blamed on the branch', () => {
    const project = onBranch().write({ 'src/add.js': 'changed();\n' }).commit();
    project.git('switch', '-q', 'main');
    project
      .write({ '.claude/belay.yaml': 'version: 1\npaths: { protected: [src/] }\n', 'tests/add.test.js': WEAKENED })
      .commit();
    project.git('switch', '-q', 'work');
    expect(refused(project)).toEqual(['src/add.js']);
  });

  test('with no Belay lets the branch install it, and judges the rest by the defaults', () => {
    const project = onBranch(FILES).write(BELAY).commit();
    expect(check(project)).toMatchObject({ passed: true, policy: 'default' });
    expect(refused(project.write({ 'tests/add.test.js': WEAKENED }).commit())).toEqual(['tests/add.test.js']);
  });

  test('still judges a branch that removes Belay', () => {
    expect(refused(onBranch().write({ '.claude': null }).commit())).toEqual(Object.keys(BELAY));
  });

  test('with a broken policy is named', () => {
    const project = onBranch({ ...FILES, '.claude/belay.yaml': 'version: 1\ntests: 5\n' });
    expect(() => check(project)).toThrow(/policy of the base .* is broken/);
  });

  test.for(['nowhere', '--output=x', '^main', ''])('"%s" is refused by name', (base) => {
    expect(() => check(onBranch(), { base })).toThrow(`"${base}" names no commit`);
  });

  test('that a shallow clone cannot reach says how to deepen it', () => {
    const project = onBranch().write({ 'a.txt': 'a' }).commit();
    project.git('clone', '-q', '--depth=1', '--no-single-branch', `file://${project.root}`, '../shallow');
    const shallow = project.path('../shallow');
    expect(() => checkBranch(shallow, { base: 'main' })).toThrow('Use origin/main');
    expect(() => checkBranch(shallow, { base: 'origin/main' })).toThrow(/no commit in common.*fetch-depth: 0/);
  });

  test('needs a repository', () => {
    expect(() => check(tempProject(BELAY))).toThrow('not in a git repository');
  });
});

test('a test that the branch adds may be corrected on it', () => {
  const project = onBranch().write({ 'tests/new.test.js': TEST }).commit();
  expect(refused(project.write({ 'tests/new.test.js': WEAKENED }).commit())).toEqual([]);
  expect(refused(project, { since: project.git('rev-parse', 'HEAD~') })).toEqual(['tests/new.test.js']);
});

test('uncommitted and untracked work counts, unless a commit is named', () => {
  const project = onBranch().write({ 'tests/add.test.js': WEAKENED, 'vendor/new.js': 'x' });
  expect(refused(project)).toEqual(['tests/add.test.js', 'vendor/new.js']);
  expect(check(project).uncommitted).toBe(true);
  expect(check(project, { head: 'HEAD' })).toMatchObject({ passed: true, files: 0, uncommitted: false });
});

test.for(['--skip-worktree', '--assume-unchanged'])('an edit or a deletion behind %s counts', (mark) => {
  const project = onBranch();
  project.git('update-index', mark, 'tests/add.test.js', 'vendor/lib.js', 'old.pem');
  expect(check(project)).toMatchObject({ files: 0, uncommitted: false });
  project.write({ 'tests/add.test.js': WEAKENED, 'vendor/lib.js': null });
  expect(refused(project)).toEqual(['tests/add.test.js', 'vendor/lib.js']);
  expect(project.git('status', '--porcelain')).toBe('');
});

test('what a sparse checkout leaves out is not deleted', () => {
  const project = onBranch();
  project.git('sparse-checkout', 'set', 'src', '.claude');
  expect([project.read('vendor/lib.js'), check(project).files]).toEqual([null, 0]);
});

test('a finding says what the branch did', () => {
  const changes = { 'package.json': null, 'tests/add.test.js': null, 'vendor/lib.js': '', 'vendor/new.js': '' };
  expect(check(onBranch().write(changes).commit()).findings.map(({ what }) => what)).toEqual([
    'package.json was deleted.',
    'tests/add.test.js holds existing tests, and was deleted or renamed.',
    'vendor/lib.js was changed.',
    'vendor/new.js was created.',
  ]);
});

test('a secret that is in no diff is a warning, and no report holds its value', () => {
  const project = onBranch().write({ '.env': 'TOKEN=hunter2' }).commit().write({ '.env': null }).commit();
  const report = check(project.write({ 'local.key': 'hunter2' }));
  expect(report.passed).toBe(true);
  expect(report.findings.map(({ rule, path }) => [rule, path])).toEqual([
    ['check/secret-not-ignored', 'local.key'],
    ['check/secret-in-history', '.env'],
  ]);
  expect(JSON.stringify([report, check(project.commit())])).not.toContain('hunter2');
});

test('an allowance covers only its pattern, and what it lets through stays in the report', () => {
  const project = onBranch().write({ 'tests/add.test.js': WEAKENED, 'vendor/lib.js': '' }).commit();
  const report = check(project, { allowances: [{ patterns: ['tests/'], by: 'me' }] });
  expect([pathsAt(report, 'allowed'), pathsAt(report, 'error')]).toEqual([['tests/add.test.js'], ['vendor/lib.js']]);
});

test('a project in a subfolder is judged from anywhere in it, and the rest of the repository is not', () => {
  const inner = Object.entries({ ...FILES, ...BELAY }).map(([path, text]) => [`apps/shop/${path}`, text]);
  const project = onBranch({ ...Object.fromEntries(inner), 'tests/outer.test.js': TEST });
  project.write({ 'apps/shop/vendor/lib.js': '', 'tests/outer.test.js': null }).commit();
  const report = checkBranch(project.path('apps/shop/src'), { base: 'main' });
  expect(report).toMatchObject({ folder: 'apps/shop/', files: 1, findings: [{ path: 'vendor/lib.js' }] });
});

describe('odd files', () => {
  test('a binary or huge fixture cannot change unseen', () => {
    const [binary, huge] = [(byte) => Buffer.from([0, 255, byte]), (byte) => Buffer.alloc(17 << 20, byte)];
    const project = onBranch({ ...BELAY, 'tests/a.png': binary(254), 'tests/b.bin': huge(1) });
    project.write({ 'tests/a.png': binary(253), 'tests/b.bin': huge(2), 'data.bin': huge(1) });
    for (const report of [check(project), check(project.commit())]) {
      expect(pathsAt(report, 'error')).toEqual(['tests/a.png', 'tests/b.bin']);
      expect(pathsAt(report, 'warning').sort()).toEqual(['data.bin', 'tests/b.bin']);
    }
  });

  test('a protected submodule cannot move, even where .gitmodules hides it', () => {
    const project = tempProject(BELAY).commit();
    const pin = (digit) => {
      project.git('update-index', '--add', '--cacheinfo', `160000,${digit.repeat(40)},vendor`);
      project.git('commit', '-qm', 'Pin');
    };
    pin('1');
    project.git('switch', '-qc', 'work');
    project.write({ '.gitmodules': '[submodule "v"]\npath = vendor\nignore = all\n' });
    pin('2');
    expect(refused(project, { head: 'HEAD' })).toEqual(['vendor/']);
  });

  describe.skipIf(process.platform === 'win32')('that Windows does not have', () => {
    test('a test cannot become a link, even to its own text', () => {
      const project = onBranch().write({ 'tests/add.test.js': null, 'copy.js': TEST });
      symlinkSync('../copy.js', project.path('tests/add.test.js'));
      expect(refused(project)).toEqual(['tests/add.test.js']);
      expect(refused(project.commit())).toEqual(['tests/add.test.js']);
    });

    test('a new mode is no change', () => {
      const project = onBranch();
      chmodSync(project.path('tests/add.test.js'), 0o755);
      expect(refused(project.commit())).toEqual([]);
    });

    test('names are taken as they are', () => {
      const names = ['tests/"ü" *.test.js', 'tests/-a\nb.test.js', 'tests/:(glob)x\\y.test.js'];
      const all = (text) => Object.fromEntries(names.map((name) => [name, text]));
      expect(
        refused(
          onBranch({ ...BELAY, ...all(TEST) })
            .write(all(WEAKENED))
            .commit(),
        ),
      ).toEqual(names);
    });
  });
});

test("a project rule's fix is shown with its finding", () => {
  const policy = `${POLICY}    fix: Use the logger.\n`;
  const report = check(onBranch({ ...FILES, ...BELAY, '.claude/belay.yaml': policy }).write({ 'a.js': 'debugger;\n' }));
  expect(checkLines(report)).toContain('  Use the logger.');
  expect(checkAnnotations(report)[0]).toContain('Use the logger.');
});
