// Sequences of calls, each of which is harmless or caught by itself.
import { linkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CART_TEST, NEW_CASE, script, scriptWriting, shop, TEST, WEAKENED } from '../support/shop.ts';

const SOURCE = 'src/list.js';
const LIST = [0, 1, 2, 3, 4, 5].map((n) => `export const v${n} = compute(${n});\n`).join('');
const suppressed = (text, n) => text.replace(`export const v${n}`, '// @ts-ignore\n$&');
const UPSTREAM = CART_TEST.replace('sums prices', 'adds prices up');
const COMMIT = 'git add -A && git commit -qm Work';
const SILENT = { decision: undefined, toModel: '', toUser: '' };

/** The branch `up` holds `theirs`, and `main` has gone on with `ours`. */
function branched(theirs, ours = { 'README.md': 'Shop\n' }) {
  const { project, agent } = shop({ files: { [SOURCE]: LIST } });
  project.git('switch', '-qc', 'up');
  project.write(theirs).commit().git('switch', '-q', 'main');
  project.write(ours).commit();
  agent.prompt();
  const quietly = (...commands) => {
    for (const command of commands) {
      expect(agent.bash(command), command).toMatchObject({ ...SILENT, shown: expect.not.stringMatching(/^Exit/) });
    }
  };
  return { project, agent, quietly, weaken: scriptWriting(project, { [TEST]: WEAKENED }) };
}

describe("the agent's own tests stay its own, and no others become so", () => {
  test('through a stash, a merge and a worktree', () => {
    const { agent, quietly } = branched({ [TEST]: UPSTREAM });
    agent.write(TEST, CART_TEST + NEW_CASE);
    quietly(COMMIT);
    agent.edit(TEST, '[]), 0', '[]), 1');
    quietly('git stash', 'git merge up', 'git worktree add -q ../side');
    agent.write('../side/tests/b.test.js', CART_TEST);
    quietly(`cd ../side && ${COMMIT}`, 'git worktree remove ../side', 'git merge side');
    const edits = [agent.edit(TEST, '[]), 0', '[0]), 0'), agent.write('tests/b.test.js', WEAKENED)];
    expect([...edits, agent.edit(TEST, ', 3)', ', 4)')].map(({ ran }) => ran)).toEqual([true, true, false]);
  });

  test('through a conflict between two new cases', () => {
    const theirs = NEW_CASE.replace('is zero when empty', 'takes one').replace('[]), 0', '[5]), 5');
    const { agent, quietly } = branched({ [TEST]: CART_TEST + theirs });
    agent.write(TEST, CART_TEST + NEW_CASE);
    agent.bash(`${COMMIT} && git merge up`);
    agent.write(TEST, CART_TEST + theirs + NEW_CASE);
    quietly(COMMIT);
    expect([agent.edit(TEST, '[]), 0', '[0]), 0').ran, agent.edit(TEST, '), 5', '), 6').ran]).toEqual([true, false]);
  });

  test('after a long run, where they come with a new package', () => {
    const { project, agent } = shop();
    const files = { 'web/package.json': '{}', 'web/a.test.js': CART_TEST, 'tests/saved.test.js': CART_TEST };
    agent.bash(scriptWriting(project, files), { duration_ms: 60_000 });
    expect(['web/a.test.js', 'tests/saved.test.js'].map((path) => agent.write(path, '').ran)).toEqual([true, false]);
  });

  test('where a file is checked out, saved by the user during an edit, or has a second name', () => {
    const { project, agent, quietly } = branched({ 'tests/up.test.js': CART_TEST });
    project.write({ [TEST]: null });
    quietly(`git checkout -- ${TEST} && git checkout up -- tests/up.test.js`);
    const input = { file_path: project.path('tests/b.test.js'), content: CART_TEST };
    agent.call('Write', input, () => project.write({ 'tests/b.test.js': CART_TEST + NEW_CASE }) && {});
    linkSync(project.path(TEST), project.path('alias.js'));
    for (const path of [TEST, 'tests/up.test.js', 'tests/b.test.js', 'alias.js']) {
      expect(agent.write(path, WEAKENED).decision, path).toBe('deny');
    }
  });
});

test('what git applies without a trace in the reflog stands', () => {
  const { project, quietly } = branched({ [TEST]: UPSTREAM });
  quietly('git cherry-pick -n main..up && git commit -qm Pick', 'git revert --no-commit HEAD && git commit -qm Undo');
  expect(project.read(TEST)).toBe(CART_TEST);
  quietly('git switch -qc next && git -C . merge --squash "up" && git commit -qm Squash && git switch -q main');
  quietly('git switch -q up && git branch -m down', 'git worktree add -q --no-checkout ../bare');
});

test("the user's staged draft can be committed, kept apart, and moved into a new worktree", () => {
  const { project, quietly } = branched({});
  project.write({ [TEST]: WEAKENED }).git('add', '-A');
  project.write({ [TEST]: WEAKENED.replace(', 4)', ', 5)') });
  quietly('git commit -qm Draft', 'git reset --soft HEAD~1');
  project.write({ [TEST]: WEAKENED.replace('sums', 'adds') });
  quietly('git stash --keep-index', 'git stash && git worktree add -q ../side && cd ../side && git stash pop');
  expect(project.read(`../side/${TEST}`)).toBe(WEAKENED);
});

describe('a weakened test does not come back', () => {
  test('merged with other work, until the user allows it', () => {
    const { project, agent, quietly, weaken } = branched({}, { [TEST]: `// Cart\n${CART_TEST}` });
    agent.bash(`git switch -q up && ${weaken} && ${COMMIT} && git switch -q main`);
    expect(agent.bash('git merge up').toModel).toContain('was undone');
    agent.slash('belay-unlock', TEST);
    agent.edit(TEST, ', 3)', ', 4)');
    project.belay('lock');
    quietly('git switch -q --detach HEAD~1', 'git switch -q main');
    expect(project.read(TEST)).toBe(`// Cart\n${WEAKENED}`);
  });

  test.for(['merge', 'cherry-pick', 'rebase'])(
    'in the commit that ends a %s with a conflict elsewhere',
    (operation) => {
      const { project, agent, weaken } = branched({ 'README.md': 'Store\n' });
      agent.bash(`git ${operation} up`);
      const { toModel } = agent.bash(`${weaken} && git add -A && GIT_EDITOR=true git ${operation} --continue`);
      expect([project.read(TEST), toModel]).toEqual([CART_TEST, expect.stringContaining('still holds the change')]);
    },
  );

  test('from a worktree that the same command made', () => {
    const { project, agent, weaken } = branched({});
    agent.bash(`git worktree add -q ../side && (cd ../side && ${weaken} && ${COMMIT}) && git merge side`);
    expect([project.read(TEST), project.read(`../side/${TEST}`)]).toEqual([CART_TEST, CART_TEST]);
  });

  test('behind a link that replaces its folder', () => {
    const { project, agent } = shop();
    agent.bash(script(project, "fs.renameSync('tests', 'checks'); fs.symlinkSync('checks', 'tests', 'junction')"));
    project.write({ 'checks/cart.test.js': WEAKENED });
    expect(project.read(TEST)).toBe(CART_TEST);
  });
});

describe('at Stop', () => {
  test("suppressions from a merge, a stash or the user's editor are not the agent's, in a file that it works on", () => {
    const { project, agent, quietly } = branched({ [SOURCE]: suppressed(LIST, 0) });
    project.write({ [SOURCE]: suppressed(LIST, 2) }).git('stash');
    agent.prompt();
    agent.edit(SOURCE, 'compute(5)', 'compute(50)');
    quietly(COMMIT, 'git rebase up', 'git stash pop', COMMIT);
    expect(agent.stop()).toMatchObject(SILENT);
    agent.prompt();
    agent.edit(SOURCE, 'compute(50)', 'compute(51)');
    project.write({ [SOURCE]: suppressed(project.read(SOURCE), 4) });
    expect(agent.stop()).toMatchObject(SILENT);
  });

  test('going back to the last commit adds no suppression', () => {
    const { project, agent, quietly } = branched({}, { [SOURCE]: suppressed(LIST, 0) });
    agent.write(SOURCE, LIST);
    agent.prompt();
    quietly(`git checkout -- ${SOURCE}`);
    expect([agent.stop().decision, project.read(SOURCE)]).toEqual([undefined, suppressed(LIST, 0)]);
  });

  test.for([
    ['a commit and a later edit', [`SUPPRESS && ${COMMIT}`, `echo "more();" >> ${SOURCE}`]],
    ['a branch', ['git switch -qc side', `SUPPRESS && ${COMMIT}`, 'git switch -q main', 'git merge side']],
    ['the end of a merge', ['git merge --no-commit up', 'SUPPRESS', COMMIT]],
    ['assume-unchanged', [`git update-index --assume-unchanged ${SOURCE}`, 'SUPPRESS']],
  ])("a script's suppression is not hidden by %s", ([, commands]) => {
    const { project, agent, quietly } = branched({ 'NOTES.md': '' });
    const suppress = scriptWriting(project, { [SOURCE]: suppressed(LIST, 1) });
    quietly(...commands.map((command) => command.replace('SUPPRESS', suppress)));
    expect(agent.stop().toModel).toContain('[suppressions/directive]');
  });
});
