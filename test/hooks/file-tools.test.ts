import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Agent } from '../support/agent.ts';
import { tempProject } from '../support/project.ts';
import { CART_TEST, MIGRATION, NEW_CASE, SHOP, shop, TEST, WEAKENED } from '../support/shop.ts';

const outcome = ({ decision, toModel }) => `${decision ?? 'pass'} ${toModel.match(/\[(.+?)\]/)?.[1] ?? ''}`.trim();

test('each class of path gets its verdict, in four lines at most', () => {
  const { project, agent } = shop();
  const cases = [
    [MIGRATION, 'deny paths/protected'],
    ['migrations/002.sql', 'deny paths/protected'],
    ['package-lock.json', 'deny paths/generated'],
    ['.env', 'deny secrets/change'],
    ['.env.local', 'pass'],
    ['deploy/key.pem', 'ask secrets/create'],
    ['.claude/belay.yaml', 'ask self/policy'],
    ['.claude/belay/hook.cjs', 'deny self/runtime'],
    ['.claude/settings.json', 'deny self/settings'],
    ['.claude/skills/belay-unlock/SKILL.md', 'deny self/user-skill'],
    ['.claude/commands/belay-unlock.md', 'deny self/user-skill'],
    ['.git/hooks/pre-commit', 'deny self/git'],
    ['.git/belay/overrides.json', 'deny self/state'],
    ['.claude/skills/belay/SKILL.md', 'pass'],
    ['.claude/settings.local.json', 'pass'],
    ['.env.example', 'pass'],
    ['../outside.txt', 'pass'],
  ];
  const replies = cases.map(([path]) => agent.judge('Write', { file_path: project.path(path), content: '{}\n' }));
  expect(replies.map((reply, index) => [cases[index][0], outcome(reply)])).toEqual(cases);
  expect(Math.max(...replies.map(({ toModel }) => toModel.split('\n').length))).toBe(4);
});

test('a path is judged by where it leads', () => {
  const { project, agent } = shop();
  symlinkSync('migrations', project.path('schema'));
  symlinkSync('migrations/new.sql', project.path('dangling.sql'));
  symlinkSync('.env', project.path('notes.txt'));
  agent.cwd = project.path('src');
  for (const file_path of [project.path('schema/001.sql'), project.path('dangling.sql'), `../${MIGRATION}`]) {
    expect(outcome(agent.judge('Write', { file_path, content: '' }))).toBe('deny paths/protected');
  }
  expect(outcome(agent.read('notes.txt'))).toBe('deny secrets/read');
});

test('a search that picks out a secret is refused, and one of the whole project is not', () => {
  const { project, agent } = shop();
  const grep = (input) => outcome(agent.judge('Grep', { pattern: 'TOKEN', output_mode: 'content', ...input }));
  expect(grep({ path: project.path('.env') })).toBe('deny secrets/read');
  expect(grep({ glob: '**/.env' })).toBe('deny secrets/read');
  expect(grep({})).toBe('pass');
});

test('a notebook is judged by the result of the cell edit', () => {
  const cells = [{ id: 'a', cell_type: 'code', metadata: {}, source: ['assert total([1]) == 1\n'] }];
  const { project, agent } = shop({ files: { 'tests/cart.ipynb': JSON.stringify({ cells, nbformat: 4 }) } });
  const edit = (input) =>
    agent.judge('NotebookEdit', { notebook_path: project.path('tests/cart.ipynb'), cell_id: 'a', ...input });
  expect(edit({ new_source: 'assert True' }).decision).toBe('deny');
  expect(edit({ new_source: '', edit_mode: 'delete' }).decision).toBe('deny');
  expect(
    edit({ new_source: 'assert total([]) == 0', edit_mode: 'insert', cell_type: 'code' }).decision,
  ).toBeUndefined();
});

test('a test saved as UTF-16 with CRLF is guarded like any other', () => {
  const { project, agent } = shop({
    files: { [TEST]: Buffer.from(`\uFEFF${CART_TEST.replaceAll('\n', '\r\n')}`, 'utf16le') },
  });
  const edit = (old_string, new_string) =>
    agent.judge('Edit', { file_path: project.path(TEST), old_string, new_string }).decision;
  expect(edit(', 3);\n', ', 4);\n')).toBe('deny');
  expect(edit(', 3);\n});\n', `, 3);\n});\n${NEW_CASE}`)).toBeUndefined();
});

test('build output is not guarded, but ignoring a test does not free it', () => {
  const { project, agent } = shop({ files: { 'dist/cart.test.js': CART_TEST } });
  expect(agent.write('dist/cart.test.js', WEAKENED).ran).toBe(true);
  project.write({ 'tests/draft.test.js': CART_TEST });
  agent.bash('echo tests/ >> .gitignore');
  expect(agent.write('tests/draft.test.js', WEAKENED).ran).toBe(false);
});

test('a file past the size limit is refused with the limit', () => {
  const { project, agent } = shop();
  project.write({ 'data.txt': 'x'.repeat(17 << 20) });
  const reply = agent.judge('Edit', { file_path: project.path('data.txt'), old_string: 'x', new_string: 'y' });
  expect(reply.toModel).toMatch(/limits\/file-size[\s\S]*16 MB/);
});

test("a worktree's files are judged while the project folder still names the main checkout", () => {
  const { project, agent } = shop();
  project.git('worktree', 'add', '-q', '.claude/worktrees/one');
  project.git('worktree', 'add', '-q', '../two');
  for (const tree of ['.claude/worktrees/one', '../two']) {
    expect(outcome(agent.write(`${tree}/${MIGRATION}`, ''))).toBe('deny paths/protected');
    expect(agent.write(`${tree}/${TEST}`, WEAKENED).ran).toBe(false);
    expect(agent.write(`${tree}/${TEST}`, CART_TEST + NEW_CASE).ran).toBe(true);
  }
});

describe('what the agent itself added to a test', () => {
  const CORRECTED = CART_TEST + NEW_CASE.replace('[]', '[0]');

  test('is its own to correct, even after a formatter and a commit', () => {
    const { project, agent } = shop();
    agent.write(TEST, CART_TEST + NEW_CASE);
    project.write({ [TEST]: project.read(TEST).replaceAll("'", '"') }).commit();
    expect(agent.write(TEST, CORRECTED).ran).toBe(true);
    expect(agent.write(TEST, WEAKENED + NEW_CASE).ran).toBe(false);
  });

  test("is a later session's only while it is uncommitted", () => {
    const { project, agent } = shop();
    agent.write(TEST, CART_TEST + NEW_CASE);
    const judge = () =>
      new Agent(project).judge('Write', { file_path: project.path(TEST), content: CORRECTED }).decision;
    expect(judge()).toBeUndefined();
    project.commit();
    expect(judge()).toBe('deny');
  });

  test('does not take in what the user adds, and is guarded once `belay lock` has run', () => {
    const { project, agent } = shop();
    agent.write('tests/a.test.js', CART_TEST);
    agent.write('tests/b.test.js', CART_TEST);
    project.write({ 'tests/a.test.js': CART_TEST + NEW_CASE });
    expect(project.belay('lock', 'tests/b.test.js').stdout).toContain('now guarded');
    expect(agent.write('tests/a.test.js', CART_TEST).ran).toBe(false);
    expect(agent.write('tests/b.test.js', WEAKENED).ran).toBe(false);
  });

  test('is told from the rest without git too', () => {
    const project = tempProject(SHOP);
    project.belay('init', '--yes');
    const agent = new Agent(project).start();
    expect([CART_TEST + NEW_CASE, CORRECTED, WEAKENED].map((text) => agent.write(TEST, text).ran)).toEqual([
      true,
      true,
      false,
    ]);
  });
});

test('in ask mode a file prompts once, and a declined prompt counts for nothing', () => {
  const { agent } = shop({ policy: 'tests:\n  mode: ask' });
  expect([agent.write(TEST, WEAKENED).decision, agent.write(TEST, WEAKENED).decision]).toEqual(['ask', 'ask']);
  agent.approves = true;
  expect([agent.write(TEST, WEAKENED).decision, agent.write(TEST, CART_TEST).decision]).toEqual(['ask', undefined]);
});
