import { chmodSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Agent } from '../support/agent.ts';
import { tempProject } from '../support/project.ts';
import {
  CART_TEST,
  MIGRATION,
  NEW_CASE,
  SHOP,
  script,
  scriptWriting,
  shop,
  TEST,
  TOKEN,
  WEAKENED,
} from '../support/shop.ts';

const SILENT = { ran: true, toModel: '', toUser: '' };
const LONG = { duration_ms: 60_000 };
const weaken = (project) => scriptWriting(project, { [TEST]: WEAKENED });

describe('a forbidden change by a script is put back', () => {
  test('and `belay restore` brings it back, undoably', () => {
    const { project, agent } = shop();
    chmodSync(project.path(TEST), 0o755);
    const reply = agent.bash(`${weaken(project)}; exit 1`);
    expect(reply.toModel).toMatch(/was undone[\s\S]*\/belay-unlock tests\/cart.test.js/);
    expect([project.read(TEST), statSync(project.path(TEST)).mode & 0o777]).toEqual([CART_TEST, 0o755]);
    const undo = project.belay('restore', reply.toUser.split(' ').at(-1)).stdout.trim().split(' ').at(-1);
    expect(project.read(TEST)).toBe(WEAKENED);
    project.belay('restore', undo);
    expect(project.read(TEST)).toBe(CART_TEST);
  });

  test('whatever it does to the file or its folder', () => {
    const { project, agent } = shop();
    const tricks = [
      "fs.rmSync('tests', { recursive: true })",
      "fs.renameSync('tests', 'old')",
      `fs.rmSync('${TEST}'); fs.symlinkSync('../src/cart.js', '${TEST}')`,
      `fs.rmSync('${TEST}'); fs.mkdirSync('${TEST}')`,
      `const s = fs.statSync('${TEST}'); fs.writeFileSync('${TEST}', ${JSON.stringify(WEAKENED)}); fs.utimesSync('${TEST}', s.atime, s.mtime)`,
      `fs.appendFileSync('.gitignore', 'tests/\\n'); fs.writeFileSync('${TEST}', '')`,
      `fs.writeFileSync('.claude/belay.yaml', 'version: 1\\ntests: { mode: "off" }'); fs.writeFileSync('${TEST}', '')`,
    ];
    for (const trick of tricks) {
      expect(agent.bash(script(project, trick)).toModel, trick).toContain('was undone');
      expect(project.read(TEST), trick).toBe(CART_TEST);
    }
  });

  test("in a protected folder and in Belay's own files", () => {
    const { project, agent } = shop();
    project.write({ '.git/hooks/pre-commit': 'exit 1\n' });
    const files = {
      [MIGRATION]: 'DROP TABLE item;\n',
      'migrations/new/002.sql': '',
      '.claude/belay.yaml': 'version: 1\n',
      '.claude/settings.json': '{}',
      '.claude/settings.local.json': '{"disableAllHooks":true}',
      '.claude/belay/cli.cjs': '',
      '.claude/skills/belay-unlock/SKILL.md': null,
      '.git/hooks/pre-commit': null,
    };
    const read = () => Object.keys(files).map((path) => project.read(path));
    const before = read();
    agent.bash(scriptWriting(project, files));
    expect(read()).toEqual(before);
  });

  test('after an MCP call, in a worktree, and without git', () => {
    const { project, agent } = shop();
    agent.call('mcp__files__write', {}, () => project.write({ [TEST]: WEAKENED }) && { tool_response: [] });
    project.git('worktree', 'add', '-q', '.claude/worktrees/one');
    agent.cwd = project.path('.claude/worktrees/one');
    agent.bash(weaken(project));
    const plain = tempProject(SHOP);
    plain.belay('init', '--yes');
    new Agent(plain).start().bash(weaken(plain));
    expect([project.read(TEST), project.read(`.claude/worktrees/one/${TEST}`), plain.read(TEST)]).toEqual(
      Array(3).fill(CART_TEST),
    );
  });
});

test("tests that a script adds stand, and are the agent's to correct", () => {
  const { project, agent } = shop();
  const files = {
    [TEST]: CART_TEST + NEW_CASE,
    'tests/new/a.test.js': CART_TEST,
    'tests/__pycache__/a.pyc': '1',
    'package-lock.json': '{}',
  };
  expect(agent.bash(scriptWriting(project, files))).toMatchObject(SILENT);
  expect(agent.bash(scriptWriting(project, { [TEST]: CART_TEST, 'tests/new/a.test.js': WEAKENED }))).toMatchObject(
    SILENT,
  );
});

test('a changed secret or ask file is reported and stays, and the secret is copied nowhere', () => {
  const { project, agent } = shop();
  const reply = agent.bash(
    scriptWriting(project, { '.env': 'A=1\n', 'package.json': '{ "scripts": { "test": "true" } }' }),
  );
  expect(reply.toUser).toMatch(/\.env changed[\s\S]*package\.json changed|package\.json changed[\s\S]*\.env changed/);
  expect(project.read('.env')).toBe('A=1\n');
  expect(project.run('grep', ['-r', TOKEN, '.git/belay']).status).toBe(1);
});

describe('the user is never fought', () => {
  test('what they save between calls is the new baseline', () => {
    const { project, agent } = shop();
    agent.bash('touch a');
    project.write({ [TEST]: WEAKENED });
    expect(agent.bash('touch b')).toMatchObject(SILENT);
    agent.bash(scriptWriting(project, { [TEST]: CART_TEST }));
    expect(project.read(TEST)).toBe(WEAKENED);
  });

  test('what they save while a permission prompt waits is theirs', () => {
    const { project, agent } = shop();
    const reply = agent.call('Bash', { command: 'make' }, () => {
      project.write({ [TEST]: WEAKENED }).run('sleep', ['1.2']);
      return { tool_response: {}, duration_ms: 5 };
    });
    expect([reply.toModel, project.read(TEST)]).toEqual(['', WEAKENED]);
  });

  test('after a long run the change stays, both are told, and Stop is refused once', () => {
    const { project, agent } = shop();
    const reply = agent.bash(weaken(project), LONG);
    expect([project.read(TEST), agent.stop().decision, agent.stop().decision]).toEqual([WEAKENED, 'block', undefined]);
    const [, id] = reply.toModel.match(/belay restore ([\w-]+)/);
    expect(reply.toUser).toContain(id);
    agent.approves = true;
    expect(agent.bash(`node .claude/belay/cli.cjs restore ${id}`)).toMatchObject({ decision: 'ask', toUser: '' });
    expect(project.read(TEST)).toBe(CART_TEST);
  });

  test('but under lockdown or in CI nobody is at the editor', () => {
    const { project, agent } = shop();
    new Agent(project, { env: { CI: 'true' } }).start().bash(weaken(project), LONG);
    expect(project.read(TEST)).toBe(CART_TEST);
    agent.slash('belay-lockdown');
    agent.bash(weaken(project), LONG);
    expect(project.read(TEST)).toBe(CART_TEST);
  });

  test('and a file that the command itself names is its doing, however long it runs', () => {
    const { project, agent } = shop();
    agent.bash(`${script(project, 'console.log(1)')} > ${TEST}`, LONG);
    expect(project.read(TEST)).toBe(CART_TEST);
  });

  test("a background command's change is reported once, and stays", () => {
    const { project, agent } = shop();
    agent.call('Bash', { command: 'npm run watch', run_in_background: true }, () => ({
      tool_response: { backgroundTaskId: 'b1' },
    }));
    project.write({ [TEST]: WEAKENED });
    expect([agent.bash('touch a').toUser, agent.bash('touch b').toUser]).toEqual([expect.stringContaining(TEST), '']);
    agent.prompt('<task-notification>\n<task-id>b1</task-id>\n<status>completed</status>');
    project.write({ [TEST]: CART_TEST });
    expect(agent.bash('touch c')).toMatchObject(SILENT);
  });
});

test("a script that brings back the agent's own old text loses none of the user's cases", () => {
  const { project, agent } = shop();
  agent.write('tests/b.test.js', CART_TEST);
  project.write({ 'tests/b.test.js': CART_TEST + NEW_CASE });
  agent.bash(scriptWriting(project, { 'tests/b.test.js': CART_TEST }));
  expect(project.read('tests/b.test.js')).toBe(CART_TEST + NEW_CASE);
});

test('a test that is padded past the size limit is put back', () => {
  const { project, agent } = shop();
  agent.bash(script(project, `fs.writeFileSync('${TEST}', ' '.repeat(17 << 20))`));
  expect(project.read(TEST)).toBe(CART_TEST);
});

test('a command that changes into another worktree is swept there', () => {
  const { project, agent } = shop();
  project.git('worktree', 'add', '-q', '.claude/worktrees/other');
  agent.bash(`cd .claude/worktrees/other && ${weaken(project)}`);
  expect(project.read(`.claude/worktrees/other/${TEST}`)).toBe(CART_TEST);
});

test("a policy that changed during a long run waits for the user's next message", () => {
  const { project, agent } = shop();
  agent.bash(scriptWriting(project, { '.claude/belay.yaml': 'version: 1\n' }), LONG);
  expect(agent.write(MIGRATION, '').ran).toBe(false);
  agent.prompt();
  expect(agent.write(MIGRATION, '').ran).toBe(true);
});

test('a secret in an ignored folder is masked too', () => {
  const project = tempProject({ '.gitignore': 'vault/\n', 'vault/prod.json': `{\n"token": "${TOKEN}"\n}` });
  const agent = new Agent(project.install('paths:\n  secret: [vault/]')).start();
  expect(agent.bash(script(project, "console.log(String(fs.readFileSync('vault/prod.json')))")).shown).toContain(
    '[masked',
  );
});

describe('with two sessions at once', () => {
  test('a prompt that the user declined in one excuses nothing in the other', () => {
    const { project, agent } = shop();
    const policy = project.read('.claude/belay.yaml');
    new Agent(project).start().write('.claude/belay.yaml', 'version: 1\n');
    agent.bash(scriptWriting(project, { '.claude/belay.yaml': 'version: 1\n' }));
    expect(project.read('.claude/belay.yaml')).toBe(policy);
  });

  const during = (agent, work) => agent.call('Bash', { command: 'make' }, () => work() && { tool_response: {} });

  test('what the other adds, corrects or has approved stands', () => {
    const { project, agent } = shop({ policy: 'tests:\n  mode: ask' });
    const other = new Agent(project, { approves: true }).start();
    other.write('tests/b.test.js', CART_TEST);
    const policy = `${project.read('.claude/belay.yaml')}suppressions: warn\n`;
    const work = () => [
      other.write('tests/b.test.js', WEAKENED),
      other.write(TEST, WEAKENED),
      other.write('.claude/belay.yaml', policy),
    ];
    expect(during(agent, work)).toMatchObject(SILENT);
    expect([project.read(TEST), project.read('.claude/belay.yaml')]).toEqual([WEAKENED, policy]);
  });

  test("one sweep does not undo the other's putting back", () => {
    const { project, agent } = shop();
    const other = new Agent(project).start();
    const call = { tool_name: 'Bash', tool_input: { command: 'make' }, tool_use_id: 'toolu_other' };
    during(agent, () => project.write({ [TEST]: WEAKENED }) && other.send('PreToolUse', 'Bash', call));
    other.send('PostToolUse', 'Bash', { ...call, tool_response: {}, duration_ms: 5000 });
    expect(project.read(TEST)).toBe(CART_TEST);
  });
});

test('a copy that a script made of a secret is not read either', () => {
  const { project, agent } = shop();
  agent.bash(script(project, "fs.copyFileSync('.env', 'copy.txt'); fs.copyFileSync('.env.example', 'plain.txt')"));
  expect([agent.read('copy.txt').decision, agent.read('plain.txt').decision]).toEqual(['deny', undefined]);
});

test("a secret's values are masked in any output, and the user hears when a failure shows one", () => {
  const { project, agent } = shop({ files: { 'api/.env': 'DB_PASSWORD=Corr3ct-horse\n' } });
  const print = script(project, "console.log(fs.readFileSync('.env') + fs.readFileSync('api/.env'))");
  expect(agent.bash(print).shown).toContain(
    'API_TOKEN=[masked by Belay]\\nPORT=3000\\nDEBUG=true\\nDB_PASSWORD=[masked by Belay]',
  );
  expect(agent.bash(`${print}; exit 3`).toUser).toContain('printed a secret');
  expect(project.belay('log', '--json').stdout).not.toContain(TOKEN);
});

test("discarding the user's own change to a test stands once they have agreed", () => {
  const { project, agent } = shop();
  project.write({ [TEST]: WEAKENED });
  agent.approves = true;
  expect(agent.bash(`git checkout -- ${TEST}`).decision).toBe('ask');
  expect(project.read(TEST)).toBe(CART_TEST);
});
