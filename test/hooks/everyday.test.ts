// Days on which the user, the agent and their tools all write in one tree.
import { expect, test } from 'vitest';
import { CART_TEST, NEW_CASE, script, scriptWriting, shop, TEST, WEAKENED } from '../support/shop.ts';

const SOURCE = 'src/list.js';
const LIST = [0, 1, 2, 3].map((n) => `export const v${n} = compute(${n});\n`).join('');
const suppressed = (text, n) => text.replace(`export const v${n}`, '// @ts-ignore\n$&');
const SILENT = { decision: undefined, toModel: '', toUser: '' };
const LONG = { duration_ms: 60_000 };

const replacing = (project, path, from, to) =>
  script(project, `fs.writeFileSync('${path}', fs.readFileSync('${path}', 'utf8').replaceAll('${from}', '${to}'))`);

test("the agent's case stays its own through the user's edit of another, and through a slow linter", () => {
  const { project, agent } = shop();
  agent.write(TEST, CART_TEST + NEW_CASE.replace('  assert', '  let none = 0;\n$&'));
  project.write({ [TEST]: project.read(TEST).replace('[1, 2]', '[2, 1]') });
  expect(agent.edit(TEST, '[]), 0', '[]), none').ran).toBe(true);
  agent.bash(`${replacing(project, TEST, 'let ', 'const ')} --fix`, LONG);
  expect([agent.edit(TEST, '[])', '[0])').ran, agent.edit(TEST, '[2, 1]', '[3]').ran]).toEqual([true, false]);
});

test("a formatter does not make the user's suppression the agent's, nor hide its own", () => {
  const { project, agent } = shop({ files: { [SOURCE]: LIST } });
  agent.edit(SOURCE, 'compute(3)', 'compute(30)');
  project.write({ [SOURCE]: suppressed(project.read(SOURCE), 0) });
  agent.bash(`${replacing(project, SOURCE, ';', '')} --fix`);
  expect(agent.stop()).toMatchObject(SILENT);
  agent.prompt();
  agent.bash(scriptWriting(project, { [SOURCE]: suppressed(project.read(SOURCE), 2) }));
  agent.edit(SOURCE, 'compute(30)', 'compute(31)');
  agent.bash('git commit -qam Work');
  expect(agent.stop().toModel).toContain('(export const v2');
});

test('builds, reports, unpacked packages and clones come and go, while committed output stays guarded', () => {
  const { project, agent } = shop({ files: { 'tests/results/a.txt': '1\n' } });
  const outputs = (text) => ({ 'tests/output/run.json': `${text.length}`, 'build/cart.test.js': text });
  const foreign = ['build/a.js', 'example/a.js', 'env/lib/site-packages/a.js'].map((path) => [
    path,
    suppressed(LIST, 0),
  ]);
  project.write(outputs(CART_TEST));
  const files = { ...outputs(WEAKENED + NEW_CASE), ...Object.fromEntries(foreign), 'example/package.json': '{}' };
  for (const command of [scriptWriting(project, files), 'git clone -q . copy', 'rm -r copy/tests']) {
    expect(agent.bash(command), command).toMatchObject({ ...SILENT, ran: true });
  }
  expect(agent.stop()).toMatchObject(SILENT);
  agent.bash(`${scriptWriting(project, { 'tests/results/a.txt': null })} && git commit -qam Work`);
  expect(project.read('tests/results/a.txt')).toBe('1\n');
});

test("the user's new test is not freed by ignoring it, or by stashing it and writing it anew", () => {
  const { project, agent } = shop();
  project.write({ 'tests/a.test.js': CART_TEST, 'tests/b.test.js': CART_TEST });
  agent.edit('.gitignore', 'dist/', 'dist/\na.test.js');
  agent.bash('git stash -uq -- tests/b.test.js');
  expect([project.read('tests/b.test.js'), agent.write('tests/b.test.js', CART_TEST).ran]).toEqual([null, true]);
  expect(['a', 'b'].map((name) => agent.write(`tests/${name}.test.js`, WEAKENED).decision)).toEqual(['deny', 'deny']);
});

test('a suppression from a long run may be a save of the user, so Stop is refused once and they are told', () => {
  const { project, agent } = shop({ files: { [SOURCE]: LIST } });
  agent.bash(scriptWriting(project, { [SOURCE]: suppressed(LIST, 0) }), LONG);
  expect(agent.stop().toModel).toContain('Leave a change that is not yours');
  expect(agent.stop()).toMatchObject({ decision: undefined, toUser: expect.stringContaining(SOURCE) });
});

test('undoing by hand what a long command left is pointed to `belay restore`', () => {
  const { project, agent } = shop();
  agent.bash(scriptWriting(project, { [TEST]: WEAKENED }), LONG);
  expect(agent.write(TEST, CART_TEST).toModel).toContain('run `belay restore ');
});
