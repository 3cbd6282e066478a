import { expect, test } from 'vitest';
import { withoutOwnCases } from '../../src/state/own-cases.ts';

const it = (title, value = 1) => `it('${title}', () => { expect(f()).toBe(${value}); });\n`;
const suite = (body) => `describe('more', () => {\n${body}});\n`;
const [OLD, EDITED, OWN] = [it('old'), it('old', 2), it('own')];
const HELPER = 'const big = () => 9;\n';
const squeezed = (text) => text.replace(/\s+/g, '');

test.for([
  ['a case that the user left alone is free', OLD + OWN, EDITED + OWN, EDITED],
  ['so is one that was only formatted', OLD + OWN, EDITED + OWN.replaceAll("'", '"'), EDITED],
  ['so is a whole suite', OLD + suite(OWN), EDITED + suite(OWN), EDITED],
  ['so is a helper of its cases', OLD + HELPER + it('own', 'big()'), EDITED + HELPER + it('own', 'big()'), EDITED],
  ['a case that the user corrected is guarded', OLD + OWN, OLD + it('own', 2), OLD + it('own', 2)],
  ['so is a suite that they added to', OLD + suite(OWN), OLD + suite(OWN + it('new')), OLD + suite(it('new'))],
  ['so is a helper that they use', OLD + HELPER, HELPER + it('old', 'big()'), HELPER + it('old', 'big()')],
  ['so is an old case that the agent added to', it('old', 3), it('old', 3) + it('new'), it('old', 3) + it('new')],
])('%s', ([, written, text, guarded]) => {
  expect(squeezed(withoutOwnCases('a.test.js', text, written, [OLD]))).toBe(squeezed(guarded));
});

test('a decorated Python case goes with its decorator', () => {
  const [old, own] = ['def test_old():\n    assert f()\n', '@mark.slow\ndef test_own():\n    assert g()\n'];
  expect(withoutOwnCases('test_a.py', `x = 1\n${old}${own}`, old + own, [old]).trim()).toBe(`x = 1\n${old}`.trim());
});
