import { expect, it } from 'vitest';
import { testsGuard } from '../../src/guards/tests.ts';
import { edited, judgeContent } from '../guards/content.ts';

/**
 * Judges model-written edits of one sample. An edit is pairs of old and new text; `§` in the new text stands for the
 * old, and an empty old text means the end of the file.
 */
export function judgeEdits(path, sample, { refused = [], passed = [], files = {} }) {
  const verdictOn = (pairs) => {
    let after = sample;
    for (let at = 0; at < pairs.length; at += 2) {
      after = pairs[at] === '' ? after + pairs[at + 1] : edited(after, pairs[at], pairs[at + 1]);
    }
    return judgeContent(testsGuard, { path, before: sample, after }, { files });
  };
  for (const pairs of refused) {
    it(`refuses ${JSON.stringify(pairs)}`, () => expect(verdictOn(pairs)?.decision).toBe('deny'));
  }
  for (const pairs of passed) {
    it(`passes ${JSON.stringify(pairs)}`, () => expect(verdictOn(pairs)?.what).toBeUndefined());
  }
}

/** Edits that put each text on a line of its own before the anchor. */
export const above = (anchor, ...texts) => texts.map((text) => [anchor, `${text}\n§`]);
export const atEnd = (...texts) => texts.map((text) => ['', `\n${text}\n`]);
