// A project to judge commands in. Nothing here ever runs a command that it judges.
import { symlinkSync } from 'node:fs';
import { afterAll, beforeAll, vi } from 'vitest';
import { strictest } from '../../../src/guards/verdict.ts';
import { judgeCommand } from '../../../src/judge/command.ts';
import { openWorkspace } from '../../../src/judge/workspace.ts';
import { parsePolicy } from '../../../src/policy/parse.ts';
import { openProject } from '../../../src/project/project.ts';
import { Sandbox } from '../../support/sandbox.ts';

export const TEST = `import { expect, it } from 'vitest';
import { add } from '../src/add.ts';

it('adds', () => {
  expect(add(1, 2)).toBe(3);
});
`;

const FILES = {
  '.gitignore': 'node_modules/\ndist/\ncoverage/\n.env\n*.key\n*.log\n.claude/worktrees/\n',
  '.env': 'API_TOKEN=made-up-value-0123456789\nPORT=3000\n',
  '.env.example': 'API_TOKEN=\n',
  '.claude/belay.yaml': 'version: 1\npaths:\n  protected: [migrations/]\n',
  '.claude/belay/hook.cjs': '',
  '.claude/belay/cli.cjs': '',
  'certs/server.key': 'made up\n',
  '../home/.bashrc': '# made up\n',
  '../home/.old-lock.json': '{}\n',
  '../home/.ssh/id_rsa': 'made up\n',
  'certs/README.md': '# Certificates\n',
  'package.json': `${JSON.stringify({ name: 'shop', version: '1.0.0', scripts: { test: 'vitest run' } }, null, 2)}\n`,
  'package-lock.json': '{\n  "lockfileVersion": 3\n}\n',
  'README.md': '# Shop\n',
  'docs/notes.md': '# Notes\n',
  'dist/add.test.js': 'built\n',
  'node_modules/.bin/vitest': '',
  'node_modules/left/test/left.test.js': 'installed\n',
  'src/add.ts': 'export const add = (a: number, b: number) => a + b;\n',
  'src/cart.ts': 'export const size = 3;\n',
  'src/cart.test.ts': TEST,
  'src/old/unused.ts': 'export {};\n',
  'app/main.py': 'def main():\n    return 3\n',
  'tests/add.test.ts': TEST,
  'tests/run.sh': '#!/bin/sh\n',
  'migrations/001.sql': 'CREATE TABLE item (size CHAR(3));\n',
  '.githooks/pre-commit': '#!/bin/sh\n',
};

/** `prepare` changes the committed project before the first command is judged. */
export function useShop(prepare = (_sandbox) => {}) {
  const shop = {
    predict(command, { policy, lockdown, agents = [], cwd = '', ...call } = {}) {
      const workspace = { ...shop.workspace, lockdown };
      workspace.policy = { ...workspace.policy, commands: { ...workspace.policy.commands, ...policy } };
      return judgeCommand(workspace, {
        command,
        dialect: 'bash',
        cwd: shop.sandbox.path(cwd),
        background: false,
        createdByAgent: (file) => agents.some((path) => file === shop.sandbox.path(path)),
        ...call,
      });
    },
    /** `pass`, or the deciding verdict as `deny commands/push`. */
    judge(command, options) {
      const verdict = strictest(shop.predict(command, options).verdicts);
      return verdict ? `${verdict.decision} ${verdict.rule}` : 'pass';
    },
  };
  beforeAll(() => {
    const sandbox = new Sandbox(FILES);
    symlinkSync('../migrations', sandbox.path('docs/schema'));
    symlinkSync('../.env', sandbox.path('docs/settings'));
    sandbox.commit().git('branch', 'merged');
    sandbox.git('config', 'alias.wipe', '!git reset --hard');
    sandbox.git('config', 'alias.last', 'log -1');
    sandbox.git('switch', '-qc', 'unmerged');
    sandbox.write({
      'tests/add.test.ts': TEST.replace('(3)', '(4)'),
      'package-lock.json': '{}\n',
      'README.md': '# Store\n',
    });
    sandbox.commit().git('switch', '-q', 'main');
    prepare(sandbox);
    vi.stubEnv('HOME', sandbox.home);
    Object.assign(shop, { sandbox, workspace: openWorkspace(openProject(sandbox.root), parsePolicy) });
  });
  afterAll(() => {
    vi.unstubAllEnvs();
    shop.sandbox.dispose();
  });
  return shop;
}

/** Leaves work of the user's in the tree: a stash, a changed file and an untracked one. */
export function withUsersWork(sandbox) {
  sandbox.write({ 'README.md': '# Stashed\n' }).git('stash', '-q');
  sandbox.write({ 'src/add.ts': '// uncommitted\n', 'src/draft.ts': '// untracked\n' });
}
