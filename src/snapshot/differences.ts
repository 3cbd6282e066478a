// One file's difference between two revisions: applying it elsewhere, and knowing it again.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Content } from '../guards/guard.ts';
import { remove } from '../project/files.ts';
import { gitBytes } from '../project/git.ts';
import { uniqueName } from '../project/hash.ts';
import type { Project } from '../project/project.ts';
import { textOf } from '../project/text.ts';

export type Text = string | null;

export type Difference = [base: Text, theirs: Text];

/** `ours` with the difference applied. A conflict is settled as `conflicts` says, or else gives `theirs` whole. */
export function merge(
  project: Project,
  ours: Content,
  [base, theirs]: Difference,
  conflicts?: '--theirs' | '--union',
): Text {
  if (typeof ours !== 'string' || base === null || theirs === null || ours === base || ours === theirs) return theirs;
  const files = [ours, base, theirs].map((text) => {
    const file = join(project.stateDir, `${uniqueName()}.merge`);
    writeFileSync(file, text);
    return file;
  });
  const merged = gitBytes(project.root, ['merge-file', '--stdout', ...(conflicts ? [conflicts] : []), ...files]);
  files.forEach(remove);
  return merged ? textOf(merged) : theirs;
}

/** Lines of brackets alone are too common to tell anything. */
function countLines(text: Text): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of text?.split('\n') ?? []) if (/\w/.test(line)) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

/** The lines that `text` has more often than `other`. */
const surplus = (text: Map<string, number>, other: Map<string, number>): [line: string, count: number][] =>
  [...text].filter(([line, count]) => count > (other.get(line) ?? 0));

/** Whether a difference takes lines out, and a text lacks them all. */
export function lacksRemoved(text: Text, [base, theirs]: Difference): boolean {
  const [gone, has] = [surplus(countLines(base), countLines(theirs)), countLines(text)];
  return gone.length > 0 && gone.every(([line, count]) => (has.get(line) ?? 0) < count);
}

/**
 * Whether a text has the lines that a difference adds and lacks those that it takes out, whatever else it holds.
 * Any older text lacks them too, so where nothing is added `isLater` must vouch for it.
 */
export function holds(text: Text, [base, theirs]: Difference, isLater = (): boolean => true): boolean {
  if (text === null || theirs === null || text === theirs) return text === theirs;
  const [was, is, has] = [countLines(base), countLines(theirs), countLines(text)];
  const added = surplus(is, was);
  if (added.some(([line, count]) => (has.get(line) ?? 0) < count)) return false;
  if (surplus(was, is).length === 0) return added.length > 0;
  return lacksRemoved(text, [base, theirs]) && (added.length > 0 || isLater());
}
