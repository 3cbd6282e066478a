import { describe, expect, it } from 'vitest';
import { useShop, withUsersWork } from './shop.ts';

const shop = useShop((sandbox) => {
  withUsersWork(sandbox);
  sandbox.write({
    ...Object.fromEntries(Array.from({ length: 4000 }, (_, at) => [`dist/${at % 40}/${at}.js`, ''])),
    'long.txt': 'one line\n'.repeat(60_000),
    '.env.windows': '\uFEFFAPI_TOKEN=made-up-value-0123456789\r\nPORT=3000\r\n',
    '.env.wrapped': 'KEY="made up\nover two lines"\n',
  });
});
const judge = (command) => shop.judge(command, { dialect: 'powershell' });

describe('PowerShell', () => {
  it.each([
    ['gci -Directory | ? Name -eq src | ri -Recurse', 'deny commands/lose-work'],
    ["$words = 'reset', '--hard'; git @words", 'deny commands/lose-work'],
    ["Set-Content src\\draft.ts ''", 'ask commands/lose-work'],
    ['$null > src\\draft.ts', 'ask commands/lose-work'],
    ['git show HEAD:src/add.ts > src\\add.ts', 'ask commands/lose-work'],
    ["git show HEAD:src/add.ts; 'export {};' > src\\add.ts", 'pass'],
  ])("keeps the user's uncommitted work: %s", (command, expected) => expect(judge(command)).toBe(expected));

  it.each([
    "gci -Recurse | ? { $_.Name -eq '__pycache__' } | ri -Recurse",
    "(gc long.txt) | % { $_ -replace 'one', 'a' } | Set-Content long.txt",
  ])('passes a loop over more items than it follows: %s', (command) => expect(judge(command)).toBe('pass'));

  it.each([
    ['.env.windows', 'pass'],
    ['.env.wrapped', 'deny secrets/read'],
  ])('lists the names in a secret file only where each line has one: %s', (file, expected) =>
    expect(judge(`gc ${file} | % { $_.Split('=')[0] }`)).toBe(expected),
  );
});
