import { describe, expect, it } from 'vitest';
import { TEST, useShop } from './shop.ts';

const shop = useShop((sandbox) => {
  sandbox.git('worktree', 'add', '-q', '.claude/worktrees/side', '-b', 'side');
  sandbox.write({ '.claude/worktrees/side/src/add.ts': '// uncommitted\n', 'yarn.lock': '' });
});

describe("the policy's commands", () => {
  it.each([
    [{ deny: ['terraform destroy'] }, 'terraform destroy -auto-approve', 'deny commands/deny'],
    [{ deny: ['terraform destroy'] }, 'cd infra && env A=1 /opt/terraform -chdir=prod destroy', 'deny commands/deny'],
    [{ deny: ['terraform destroy'] }, 'terraform plan -destroy; echo terraform destroy', 'pass'],
    [{ deny: ['kubectl delete'] }, 'kubectl -n prod delete pod x', 'deny commands/deny'],
    [{ deny: ['prisma migrate reset'] }, 'npx prisma migrate reset', 'deny commands/deny'],
    [{ deny: ['prisma migrate reset'] }, 'pnpm prisma migrate reset', 'deny commands/deny'],
    [{ deny: ['npm run deploy*'] }, 'npm run deploy:prod', 'deny commands/deny'],
    [{ deny: ['docker system prune --volumes'] }, 'docker system prune -f', 'pass'],
    [{ deny: ['make deploy'] }, 'make test deploy', 'deny commands/deny'],
    [{ deny: ['make deploy'] }, 'make test lint', 'pass'],
    [{ deny: ['./deploy.sh'] }, 'bash deploy.sh', 'deny commands/deny'],
    [{ ask: ['npm publish'] }, 'npm publish --tag next', 'ask commands/ask'],
    [{ ask: ['npm publish'] }, 'npm run publish', 'pass'],
    [{ ask: ['npm publish'], allow: ['npm publish --dry-run'] }, 'npm publish --dry-run', 'pass'],
    [{ allow: ['git push'] }, 'git push -u origin side', 'pass'],
    [{ allow: ['git push'] }, 'git push --force', 'deny commands/force-push'],
    [{ allow: ['git push --force *'] }, 'git push --force origin side', 'pass'],
    [{ allow: ['git push'] }, 'git push && rm -rf ~', 'deny commands/delete-outside'],
    [{ allow: ['*'] }, 'belay unlock tests', 'deny self/user-only'],
    [{ allow: ['*'] }, 'claude -p hi', 'deny self/nested-client'],
    [{ allow: ['*'] }, 'cat .env', 'deny secrets/read'],
    [{ git: 'autonomous' }, 'git push -u origin side', 'pass'],
    [{ git: 'autonomous' }, 'git checkout -b fix && git push -u origin HEAD', 'pass'],
    [{ git: 'autonomous' }, 'git -C .claude/worktrees/side push', 'pass'],
    [{ git: 'autonomous' }, 'cd .claude/worktrees/side; git push -u origin "$(git branch --show-current)"', 'pass'],
    [{ git: 'autonomous' }, 'git push', 'ask commands/push'],
    [{ git: 'autonomous' }, 'git push origin side:main', 'ask commands/push'],
    [{ git: 'autonomous' }, 'git push --all', 'ask commands/push'],
  ])('with %j, `%s` gets %s', (policy, command, expected) => expect(shop.judge(command, { policy })).toBe(expected));
});

describe('lockdown', () => {
  it.each([
    ['npm install left-pad', 'deny lockdown/install'],
    ['yarn', 'deny lockdown/install'],
    ['python3 -m pip install requests', 'deny lockdown/install'],
    ['sudo apt-get -y install jq', 'deny lockdown/install'],
    ['npx cowsay', 'deny lockdown/network'],
    ['curl https://example.com', 'deny lockdown/network'],
    ['git fetch', 'deny lockdown/network'],
    ['cat < /dev/tcp/example.com/80', 'deny lockdown/network'],
    ['curl -s localhost:3000/health', 'pass'],
    ['npx vitest run && npm test && yarn --version && git commit -m x', 'pass'],
  ])('gives `%s` %s', (command, expected) => expect(shop.judge(command, { lockdown: true })).toBe(expected));
});

describe('a read-only agent', () => {
  it.each([
    ['git commit -am fix', 'deny agents/read-only'],
    ['git stash', 'deny agents/read-only'],
    ['npm i -D left-pad', 'deny agents/read-only'],
    ...['pause', 'block "no key"', 'new other', 'switch other', 'red'].map((words) => [
      `belay task ${words}`,
      'deny agents/read-only',
    ]),
    ['node .claude/belay/cli.cjs task pause', 'deny agents/read-only'],
    ['belay task list --json; belay task tree; belay task check; belay task new --help', 'pass'],
    ['git diff main...HEAD && npm test && belay trace', 'pass'],
    ['cd "$(mktemp -d)" && git init && npm install', 'pass'],
  ])('gets for `%s` %s', (command, expected) => expect(shop.judge(command, { agentType: 'belay-qa' })).toBe(expected));
});

describe('a worktree', () => {
  it.each([
    ['cd .claude/worktrees/side && rm tests/add.test.ts', /^deny tests\//],
    ['git -C .claude/worktrees/side reset --hard', /^deny commands\/lose-work/],
    ['git worktree remove --force .claude/worktrees/side', /^deny commands\/lose-work/],
    ['rm -rf .claude/worktrees/side', /^deny commands\/lose-work/],
    ['git reset --hard', /^pass/],
  ])('is judged by its own files: %s', (command, expected) => expect(shop.judge(command)).toMatch(expected));
});

describe('a prediction', () => {
  it('lists no file whose name cannot be told', () => {
    expect(shop.predict('d=$(mktemp -d) && echo 1 > "$d/a"').written).toEqual([]);
  });

  it('lists the files that are written or deleted', () => {
    const { written } = shop.predict('cd src && echo 1 > a.ts && rm -r old');
    expect(written.sort()).toEqual(['src/a.ts', 'src/old/unused.ts'].map((path) => shop.sandbox.path(path)));
  });

  it.each([
    ['npm start &', 'detaches', true],
    ['bash -c "setsid node server.js"', 'detaches', true],
    ['npm test 2>&1 && echo "&"', 'detaches', false],
    ['belay update --yes', 'installsBelay', true],
    ['belay update --dry-run', 'installsBelay', false],
  ])('of `%s` has %s: %s', (command, key, expected) => expect(shop.predict(command)[key]).toBe(expected));

  it('leaves unknown content in a test to the sweep, unless the command runs in the background', () => {
    expect(shop.judge('node gen.js > tests/add.test.ts')).toBe('pass');
    expect(shop.judge('node gen.js > tests/add.test.ts', { background: true })).toBe('deny commands/background-write');
    expect(shop.judge('node gen.js > tests/new.test.ts', { background: true })).toBe('pass');
  });

  it.each([
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('is the same for a file saved with %s', (_, saved) => {
    shop.sandbox.write({ 'tests/saved.test.ts': saved(TEST) });
    expect(shop.judge("sed -i 's/(3)/(4)/' tests/saved.test.ts")).toMatch(/^deny tests\//);
    expect(shop.judge("echo '// The end.' >> tests/saved.test.ts")).toBe('pass');
  });

  it("never quotes a secret's value", () => {
    const { verdicts } = shop.predict('echo 1 > a; git push --force $(cat .env)');
    expect(verdicts.map(({ rule }) => rule)).toEqual(['commands/force-push', 'secrets/read']);
    expect(JSON.stringify(verdicts)).not.toContain('made-up-value');
  });

  it('lets the agent delete a lock file that it made itself, and no other', () => {
    expect(shop.judge('rm yarn.lock', { agents: ['yarn.lock'] })).toBe('pass');
    expect(shop.judge('rm package-lock.json', { agents: ['package-lock.json'] })).toBe('ask paths/generated');
  });
});
