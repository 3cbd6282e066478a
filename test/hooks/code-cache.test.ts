import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shopProject } from '../support/shop.ts';

test.each([
  ['cut short', (bytes) => bytes.subarray(0, 5000)],
  ['emptied', () => ''],
  ['overwritten in the middle', (bytes) => bytes.fill(0, 4096, 16_384)],
])('a code cache that was %s changes no verdict, and is replaced', (_how, damage) => {
  const project = shopProject();
  const input = JSON.stringify({
    hook_event_name: 'PreToolUse',
    session_id: 'one',
    tool_use_id: 'call',
    cwd: project.root,
    tool_name: 'Bash',
    tool_input: { command: 'git push --force' },
  });
  const judge = () => project.run(process.execPath, ['.claude/belay/hook.cjs'], { input });
  judge();
  const folder = project.path('.git/belay/code');
  const caches = readdirSync(folder).map((name) => `${folder}/${name}`);
  for (const file of caches) writeFileSync(file, damage(readFileSync(file)));
  const damaged = caches.map((file) => readFileSync(file));

  expect(judge()).toMatchObject({ status: 0, stdout: expect.stringContaining('commands/force-push') });
  expect(caches.some((file, at) => !readFileSync(file).equals(damaged[at]))).toBe(true);
});
