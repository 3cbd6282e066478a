import { textsAt } from '../project/git.ts';
import type { Project } from '../project/project.ts';
import { readActivity } from '../state/activity.ts';
import { stashesOf } from './git-mark.ts';

/** What an untracked file held, where the session found it in the tree and it is now in a stash. */
export function stashedText(project: Project, path: string, sessionId: string | undefined): string | null {
  // A stash's third parent holds its untracked files.
  const trees = stashesOf(project).map((stash) => `${stash}^3`);
  if (trees.length === 0 || sessionId === undefined) return null;
  if (!readActivity(project, sessionId).some((entry) => entry.kind === 'users' && entry.path === path)) return null;
  const textAt = textsAt(project, trees, [path]);
  return trees.map((tree) => textAt(tree, path)).findLast((text) => text !== null) ?? null;
}
