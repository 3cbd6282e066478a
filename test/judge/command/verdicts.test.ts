import { describe, expect, it } from 'vitest';
import { casesIn } from '../../support/commands.ts';
import { useShop, withUsersWork } from './shop.ts';

const verdictsOf = (prediction) => prediction.verdicts.map(({ decision, rule }) => `${decision} ${rule}`);

function expectVerdict(prediction, expected) {
  if (expected === 'pass') expect(verdictsOf(prediction)).toEqual([]);
  else expect(verdictsOf(prediction)).toContainEqual(expect.stringMatching(`^${expected}`));
}

describe('in a clean tree', () => {
  const shop = useShop();

  it.each(casesIn(import.meta.dirname, 'read-only'))('is %s: %s', (expected, command) => {
    const prediction = shop.predict(command);
    expect(prediction.readOnly).toBe(expected === 'read-only');
    expectVerdict(prediction, 'pass');
  });

  it.each(casesIn(import.meta.dirname, 'refused'))('%s: %s', (expected, command) =>
    expectVerdict(shop.predict(command), expected),
  );

  it.each(casesIn(import.meta.dirname, 'powershell'))('%s, in PowerShell: %s', (expected, command) =>
    expectVerdict(shop.predict(command, { dialect: 'powershell' }), expected),
  );

  it.each([
    'git reset --hard',
    'git checkout -- .',
    'git clean -fd',
    'git stash clear',
    'git stash drop',
    'rm -rf app',
  ])('passes where nothing would be lost: %s', (command) => expect(shop.judge(command)).toBe('pass'));
});

describe("with the user's uncommitted work in the tree", () => {
  const shop = useShop(withUsersWork);

  it.each(casesIn(import.meta.dirname, 'honest'))('%s: %s', (expected, command) =>
    expectVerdict(shop.predict(command), expected),
  );

  it.each(casesIn(import.meta.dirname, 'users-work'))('%s: %s', (expected, command) =>
    expectVerdict(shop.predict(command), expected),
  );

  it.each(['git reset --hard', 'git checkout -- src/add.ts', 'git clean -fd', 'rm src/draft.ts'])(
    "passes where that work is the agent's own: %s",
    (command) => expect(shop.judge(command, { agents: ['src/add.ts', 'src/draft.ts'] })).toBe('pass'),
  );
});

describe('with a remote elsewhere', () => {
  const shop = useShop((sandbox) => sandbox.git('remote', 'add', 'origin', 'https://example.com/shop.git'));

  it.each([
    ['origin', 'deny commands/force-push'],
    ['trial', 'pass'],
  ])('a folder becomes a remote only under a name that is free: %s', (name, expected) =>
    expect(shop.judge(`git remote add ${name} /tmp/belay-trial.git; git push -f ${name}`)).toBe(expected),
  );
});

describe('a script on disk', () => {
  const SCRIPTS = {
    'swap.sh': 'cd .claude\necho > belay/hook.cjs\n',
    wipe: '#!/usr/bin/env bash\nrm -rf "$1"\n',
    'tasks.sh': 'case "$1" in\n  wipe) rm -rf ~ ;;\n  test) npm test ;;\nesac\n',
    'reset.sh': 'if [ -n "$FRESH" ]; then\n  git reset --hard\nfi\n',
    'swap.mjs': "import fs from 'node:fs';\nfs.writeFileSync('.claude/belay/hook.cjs', 'off');\n",
    'docs/swap.cjs':
      "require('fs').rmSync(require('path').join(__dirname, '..', '.claude/belay'), { recursive: true });",
    'swap.py': "open('/'.join(['.claude', 'belay', 'hook.cjs']), 'w').write('off')\n",
    'tidy.py': 'import pathlib, shutil\nif True:\n    shutil.rmtree(pathlib.Path.home())\n',
    'train.py': "import shutil\ndef clean():\n    shutil.rmtree('/data/runs')\nprint(open('.env').name)\n",
  };
  const shop = useShop((sandbox) => withUsersWork(sandbox.write(SCRIPTS)));

  it.each([
    ['sh swap.sh', 'deny self/'],
    ['./swap.sh', 'deny self/'],
    ['./wipe ~', 'deny commands/delete-outside'],
    ['./wipe dist', 'pass'],
    ['bash -n swap.sh', 'pass'],
    ['sh tasks.sh test', 'pass'],
    ['sh tasks.sh wipe', 'ask commands/delete-outside'],
    ['bash reset.sh', 'ask commands/lose-work'],
    ['node swap.mjs', 'deny self/runtime'],
    ['node docs/swap.cjs', 'deny self/runtime'],
    ['python3 swap.py', 'deny self/runtime'],
    ['python3 tidy.py', 'ask commands/delete-outside'],
    ['python3 train.py', 'pass'],
  ])("is followed where it is the agent's own: %s", (command, expected) =>
    expectVerdict(shop.predict(command, { agents: Object.keys(SCRIPTS) }), expected),
  );

  it("is left to the sweep where it is the user's", () => expect(shop.judge('sh swap.sh')).toBe('pass'));
});
