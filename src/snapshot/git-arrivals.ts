// Tells what git itself brought in (switch, merge, rebase, pull, stash) from what only passed through git.
import { type Change, type Content, UNKNOWN } from '../guards/guard.ts';
import { git, textsAt } from '../project/git.ts';
import type { Project } from '../project/project.ts';
import { contentHash, listQuarantine, type Quarantined } from '../state/quarantine.ts';
import { type Difference, holds, merge, type Text } from './differences.ts';
import { type GitMark, movesSince, type Step, unmergedPaths, waitingSteps } from './git-mark.ts';
import { moveSteps, namedSteps, ownSteps, stashingSteps } from './git-steps.ts';
import { gitStatus } from './ignored.ts';

/** Bounds the search where many steps touch one file. */
const MAX_OUTCOMES = 8;

/** Whether applying some of the differences, in order, to the file as it was gives the file as it is. */
export function isOutcome(project: Project, { before, after }: Change, differences: readonly Difference[]): boolean {
  if (differences.some(([, theirs]) => theirs === after)) return true;
  const outcomes = new Set<Content>([before]);
  for (const difference of differences) {
    for (const ours of [...outcomes].slice(-MAX_OUTCOMES)) outcomes.add(merge(project, ours, difference));
  }
  return after !== UNKNOWN && outcomes.has(after);
}

/** A forbidden change that a commit or a stash holds. */
export type Rejected = Pick<Quarantined, 'path' | 'inGit' | 'step'>;

/** Those of `entries` whose rejected change a text of their file has in it, by itself or merged with others. */
export function rejectedIn<T extends Rejected>(
  project: Project,
  entries: readonly T[],
): (path: string, text: Content) => T[] {
  const committed = entries.filter(({ inGit }) => inGit !== undefined);
  const textAt = textsAt(
    project,
    committed.flatMap(({ step }) => step ?? []),
    [...new Set(committed.map(({ path }) => path))],
  );
  const isMerged = (commit: string): boolean =>
    git(project.root, ['merge-base', '--is-ancestor', commit, 'HEAD']) !== undefined;
  const isIn = (text: Text, { path, inGit, step }: Rejected): boolean => {
    if (inGit === contentHash(text)) return true;
    // Git may have pruned the commit.
    if (!step || inGit !== contentHash(textAt(step[1], path))) return false;
    return holds(text, [textAt(step[0], path), textAt(step[1], path)], () => isMerged(step[1]));
  };
  return (path, text) => (text === UNKNOWN ? [] : committed.filter((one) => one.path === path && isIn(text, one)));
}

function conflicts(project: Project, mark: GitMark): (change: Change) => boolean {
  const open = new Set([...(mark.waiting ?? []), ...unmergedPaths(project)]);
  const hadMarkers = ({ before }: Change): boolean => typeof before === 'string' && /^<{7} /m.test(before);
  return (change) =>
    open.has(change.path) || (hadMarkers(change) && unmergedPaths(project, '--resolve-undo').includes(change.path));
}

/**
 * The changes since `mark` that are neither git's doing nor in a file that is in conflict.
 * `forbidden` is what has been committed since the mark and is not in quarantine yet.
 */
export function notFromGit<T extends Change>(
  project: Project,
  mark: GitMark,
  changes: readonly T[],
  command = '',
  forbidden: readonly Rejected[] = [],
): T[] {
  if (!project.git || changes.length === 0) return [...changes];
  const own = ownSteps(project, mark);
  // The commit that HEAD ends on may only be the one that records a squash merge.
  const ownAside = own.filter(([, commit]) => commit !== movesSince(project, mark).at(-1)?.to);
  const moves = moveSteps(project, mark);
  const others = [...stashingSteps(project, mark), ...waitingSteps(project), ...namedSteps(project, mark, command)];
  const paths = changes.map(({ path }) => path);
  const text = textsAt(project, ['HEAD', ...[own, moves, others].flat(2)], paths);
  const rejected = rejectedIn(project, [...forbidden, ...listQuarantine(project)]);
  const inConflict = conflicts(project, mark);
  const dirty = new Set(moves.length > 0 ? gitStatus(project, ['--untracked-files=all']).dirty : paths);

  return changes.filter((change) => {
    const { path, before, after } = change;
    if (inConflict(change)) return false;
    if (rejected(path, after).some((entry) => !rejected(path, before).includes(entry))) return true;
    const differences = (steps: readonly Step[]): Difference[] =>
      steps.map(([base, theirs]): Difference => [text(base, path), text(theirs, path)]).filter(([a, b]) => a !== b);
    // A commit made in this very call launders nothing, whichever way HEAD then comes back to it.
    const fresh = differences(own).map(([, theirs]) => theirs);
    const without = (steps: readonly Step[], texts: readonly Content[]): Difference[] =>
      differences(steps).filter(([, theirs]) => theirs === before || !texts.includes(theirs));
    const aside = differences(ownAside).map(([, theirs]) => theirs);
    const brought = [...without(moves, fresh), ...without(others, aside)];
    const atHead = text('HEAD', path);
    // Comparing with HEAD through git also covers links, large files and filters such as LFS.
    const arrived = !dirty.has(path) && brought.some(([, theirs]) => theirs === atHead);
    const aborted = mark.waiting !== undefined && after === atHead && !fresh.includes(atHead);
    return !(arrived || aborted || isOutcome(project, change, brought));
  });
}
