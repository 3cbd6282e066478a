// Files that the policy takes for tests, and that are nobody's word on what the code must do.
import { join } from 'node:path';
import type { Verdict } from '../guards/guard.ts';
import { readText } from '../project/files.ts';
import type { Project } from '../project/project.ts';
import { committedPaths, isPlainData, outputPlace } from '../snapshot/by-products.ts';
import { changedAt } from '../snapshot/turn.ts';
import { type Activity, isAgentsTime, readActivity } from '../state/activity.ts';
import { guardedPart } from '../state/authorship.ts';
import type { Origin } from './changes.ts';

/** The snapshots of a test file that the agent wrote all of are its own, whoever ran the test. */
function isOwnSnapshot(project: Project, path: string, sessionId: string | undefined): boolean {
  const test = path.replace(/__snapshots__\/([^/]+)\.snap$/, '$1');
  const text = test === path ? null : readText(join(project.root, test));
  return text !== null && guardedPart(project, test, text, sessionId) === null;
}

/** Whether a verdict is on an uncommitted file that a tool writes, or that the agent has cloned. */
export function looseTests(
  project: Project,
  { door, sessionId, lastCommit }: Origin,
  isIgnored: (path: string) => boolean,
): (verdict: Verdict) => boolean {
  const isCommitted = committedPaths(project, lastCommit);
  let clones: Activity[] | undefined;
  // No sweep sees into another repository, so nothing has recorded whose its tests are.
  const isCloned = (path: string): boolean => {
    clones ??= readActivity(project, sessionId ?? '').filter((entry) => entry.kind === 'ran' && entry.clones);
    return isAgentsTime(clones, undefined, changedAt(project, path));
  };
  const isOutput = (path: string): boolean => {
    const place = outputPlace(path);
    return (place !== undefined && !isCommitted(place)) || (isPlainData(path) && isIgnored(path));
  };
  return ({ rule, path = '' }) => {
    if (!rule.startsWith('tests/')) return false;
    const isOwn = isOwnSnapshot(project, path, sessionId) || (door === 'predicted' && isCloned(path));
    // Output is rewritten by its tool or deleted. What is edited by hand is taken for a test.
    return isOwn ? !isCommitted(path) : (door !== 'predicted' || rule === 'tests/deleted') && isOutput(path);
  };
}
