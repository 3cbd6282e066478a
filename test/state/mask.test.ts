import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MASK, maskerFor } from '../../src/state/mask.ts';

const RANDOM = 'q7Lr0vXe92KdTzb4Wm8yHc5n';
const TOKEN = `vendor-live-token-${RANDOM}`;
const mask = maskerFor([TOKEN]);
const base64 = (text) => Buffer.from(text).toString('base64');

test.each([
  ['whole', TOKEN],
  ['without its prefix', RANDOM],
  ['cut short', TOKEN.slice(0, -6)],
  ['from the middle', RANDOM.slice(3, 19)],
  ['reversed', [...TOKEN].reverse().join('')],
  ['in hexadecimal', Buffer.from(TOKEN).toString('hex')],
])('a credential is masked %s', (_how, shown) => expect(mask(`<${shown}> <${shown}>`)).toBe(`<${MASK}> <${MASK}>`));

test.each(['', 'A=', 'KEY=', 'user:'])('Base64 of a credential after "%s" no longer decodes to it', (lead) => {
  const encoded = base64(`${lead}${TOKEN}\n`);
  for (const shown of [encoded, encoded.replace(/.{32}/, '$&\n')]) {
    expect(mask(shown).replaceAll(MASK, '').length).toBeLessThan(14);
  }
});

test('of two credentials that begin alike, the one that is shown is masked to its end', () => {
  const [one, other] = [`${RANDOM}Ab3dEf6h`, `${RANDOM}Zy9xWv8u`];
  expect(maskerFor([one, other])(`<${other.slice(0, -1)}> <${one.slice(0, -1)}>`)).toBe(`<${MASK}> <${MASK}>`);
});

test('a password is masked as JSON and an address escape it', () => {
  const password = 'p@ss"word/9!';
  const shown = `${JSON.stringify({ password })} db://me:${encodeURIComponent(password)}@host`;
  expect(maskerFor([password])(shown)).toBe(`{"password":"${MASK}"} db://me:${MASK}@host`);
});

test.each([
  ["a vendor's prefix", TOKEN, 'Tokens begin with vendor-live-token-, then 24 letters.'],
  ['a short part', TOKEN, `ends in ${RANDOM.slice(-12)}`],
  ['an alphabet', 'key-0123456789abcdef0123', "const HEX = '0123456789abcdef';"],
  ["another web token's header", `${base64('{"alg":"HS256","typ":"JWT"}')}.${RANDOM}`, base64('{"alg":"HS256","typ"')],
  ['a part of an address', `https://${RANDOM}.example.com/hook`, `project = "${RANDOM}"`],
])('%s is left alone', (_what, value, text) => expect(maskerFor([value])(text)).toBe(text));

test('any text around a credential stays as it is', () =>
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary' }), (before, after) => {
      expect(mask(`${before} ${TOKEN} ${after}`)).toBe(`${before} ${MASK} ${after}`);
    }),
    { seed: 1 },
  ));
