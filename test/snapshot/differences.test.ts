import { expect, test } from 'vitest';
import { holds } from '../../src/snapshot/differences.ts';

const lines = (words) => words?.replaceAll(' ', '\n') ?? null;

test.for([
  ['a changed line, among other changes', 'a b', 'a c', 'a c d', true],
  ['another change to that line', 'a b', 'a c', 'a d', false],
  ['the new line beside the old', 'a b', 'a c', 'a b c', false],
  ['one more of a line that was there', 'a b', 'a b a', 'a b a c', true],
  ['no more of it', 'a b', 'a b a', 'a b c', false],
  ['a removed block, whatever became of its brackets', 'a } b }', 'a }', 'a } c }', true],
  ['a reordering, which only the very text shows', 'a b', 'b a', 'b a c', false],
  ['a deletion', 'a', null, null, true],
  ['no deletion', 'a', null, 'b', false],
])('a difference is known again, or not: %s', ([, base, theirs, text, expected]) => {
  expect(holds(lines(text), [lines(base), lines(theirs)])).toBe(expected);
});

test('a text from before a line was written does not hold its removal', () => {
  expect(holds('a\nc', ['a\nb', 'a'], () => false)).toBe(false);
});
