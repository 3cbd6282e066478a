import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { casesIn } from '../../support/commands.ts';
import { useShop } from './shop.ts';

const shop = useShop();
const settings = { seed: 4, numRuns: 200 };
const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

const WRAPPERS = [
  (command) => `bash -c ${quote(command)}`,
  (command) => `env A=1 sh -ec ${quote(command)}`,
  (command) => `sudo -u me timeout 5 nice -n 1 bash -o pipefail -c ${quote(command)}`,
  (command) => `eval ${quote(command)}`,
  (command) => `printf '%s\\n' ${quote(command)} | bash`,
  (command) => `bash <<< ${quote(command)}`,
  (command) => `echo x | xargs sh -c ${quote(command)}`,
  (command) => `find . -maxdepth 0 -exec sh -c ${quote(command)} \\;`,
  (command) => `( ${command}\n)`,
  (command) => `{ ${command}\n} 2>&1 | tail -1`,
  (command) => `true | { ${command}\n}`,
  (command) => `echo "$( ${command}\n)"`,
  (command) => `if npm test; then ${command}\nfi`,
  (command) => `for i in 1; do ${command}\ndone`,
  (command) => `npm test || { ${command}\n}`,
  (command) => `run${command.length}() { ${command}\n}; run${command.length}`,
];

describe('a refused command', () => {
  const refused = casesIn(import.meta.dirname, 'refused').filter(([expected]) => expected.startsWith('deny'));

  it('stays refused however it is wrapped', () => {
    const wrappers = fc.array(fc.constantFrom(...WRAPPERS), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.constantFrom(...refused), wrappers, ([, command], chosen) => {
        // `find -exec` would put its own path in place of an inner `{}`.
        fc.pre(!command.includes('{}'));
        const wrapped = chosen.reduce((inner, wrap) => wrap(inner), command);
        expect(shop.judge(wrapped), wrapped).toMatch(/^deny/);
      }),
      settings,
    );
  }, 600_000);
});

describe('any input', () => {
  const commands = ['honest', 'refused', 'powershell', 'read-only'].flatMap((name) =>
    casesIn(import.meta.dirname, name).map(([, command]) => command),
  );
  const fragment = fc.oneof(
    fc
      .tuple(fc.constantFrom(...commands), fc.nat(60), fc.nat(120))
      .map(([text, from, size]) => text.slice(from % 2 ? 0 : from, from + size)),
    fc.constantFrom(...'\' " ` $( ${ ) ( { } [[ ]] << \\ \n ; | & > * \0 \uFDD0 __proto__ constructor'.split(' '), ' '),
    fc.string({ unit: 'binary', maxLength: 5 }),
  );

  it.each(['bash', 'powershell'])(
    'gets an answer in %s',
    (dialect) => {
      fc.assert(
        fc.property(fc.array(fragment, { maxLength: 5 }), (fragments) => {
          expect(shop.predict(fragments.join(''), { dialect }).verdicts).toBeInstanceOf(Array);
        }),
        settings,
      );
    },
    600_000,
  );
});

describe('a command past the limits', () => {
  it.each([
    ['length', `echo ${'x'.repeat(1_000_001)}`],
    ['nested substitutions', `echo ${'$(echo '.repeat(100)}${')'.repeat(100)}`],
    ['nested groups', `${'( '.repeat(5000)}ls${' )'.repeat(5000)}`],
    ['nested wrappers', `${'env '.repeat(1000)}ls`],
    ['a script that evaluates itself', `x='eval "$x"'; eval "$x"`],
    ['braces', `echo ${'{a,b}'.repeat(40)}`],
    ['loops', `${'for i in {1..99}; do '.repeat(5)}:${'; done'.repeat(5)}`],
    ['a doubling array', `a=(x); ${'a=("${a[@]}" "${a[@]}"); '.repeat(40)}`],
    ['a regular expression', `echo ${'a'.repeat(60)}! > f; sed -i -E 's/(a+)+$/b/' f`],
    ['brackets in a script', `python3 -c '${'('.repeat(5000)}'`],
  ])('is refused: %s', (_, command) => expect(shop.judge(command)).toBe('deny commands/too-large'));

  it.each([
    ['a large here-document', `cat > docs/big.md <<'EOF'\n${'Some `text`, $(and) more.\n'.repeat(30_000)}EOF`],
    ['a long list', 'echo hello; '.repeat(5000)],
    ['many calls of a git extension', 'git absorb; '.repeat(1500)],
    ['a secret that is named many times', `sed 's/=.*//' ${'.env '.repeat(3000)}`],
    ['a long range', 'for i in {1..1000000}; do echo $i; done'],
    ['a doubling variable', `x=ab; ${'x=$x$x; '.repeat(60)}`],
    ['a function that calls itself', 'f() { f | f; }; f'],
    ['many stars', `touch ${'a'.repeat(200)}; ls ${'*a'.repeat(40)}*b`],
  ])('is not what this is: %s', (_, command) => expect(shop.judge(command)).toBe('pass'));
});
