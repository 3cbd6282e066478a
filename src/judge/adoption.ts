// Which tests and configuration files a command leaves as the agent's own, to correct or delete.
import { posix } from 'node:path';
import { textsAt } from '../project/git.ts';
import type { Observed } from '../snapshot/compare.ts';
import { merge } from '../snapshot/differences.ts';
import { notFromGit } from '../snapshot/git-arrivals.ts';
import { type GitMark, movesSince } from '../snapshot/git-mark.ts';
import { guardedPart, noteAuthorship, recordAuthorship } from '../state/authorship.ts';
import { languageOf } from '../syntax/languages.ts';
import { tracksAuthorship } from './changes.ts';
import type { Workspace } from './workspace.ts';

interface Origin {
  mark: GitMark;
  sessionId?: string;
  command?: string;
  /** Whether a change to a path is surely the command's, and no save of the user's. */
  isAgents(path: string): boolean;
}

/** For a file that is new in the working tree, whether it only comes out of a revision that was there before. */
function checkedOut({ project }: Workspace, { mark, command = '' }: Origin, paths: string[]): (o: Observed) => boolean {
  const named = [...command.matchAll(/\b(?:checkout|restore|show)\s([^;&|\n]*)/g)].flatMap(([, rest = '']) =>
    rest.split(/[\s=:'"]+/).filter((word) => /^(?!HEAD$)\w[\w./~^@{}-]*$/.test(word)),
  );
  const revisions = [movesSince(project, mark)[0]?.from ?? 'HEAD', ...named.slice(0, 10)];
  const text = textsAt(project, project.git ? revisions : [], paths);
  return ({ path, after }) => revisions.some((revision) => text(revision, path) === after);
}

/** Git has merged other work into a file that the agent had added to. Its additions stay its own. */
function carryOver({ project }: Workspace, { path, before, after }: Observed, sessionId: string | undefined): void {
  if (typeof before !== 'string' || typeof after !== 'string') return;
  const guarded = guardedPart(project, path, before, sessionId);
  if (guarded === null || guarded === before || guardedPart(project, path, after, sessionId) !== after) return;
  const base = merge(project, after, [before, guarded]);
  // A conflict gives the old part back, which would leave git's additions unguarded.
  if (base !== guarded && base !== after) noteAuthorship(project, { path, base, last: after, sessionId });
}

/** `changes` are those that no guard objects to; `brought` those that stand because git made them. */
export function adopt(
  workspace: Workspace,
  changes: readonly Observed[],
  brought: readonly Observed[],
  origin: Origin,
): void {
  const { project, classes } = workspace;
  const { mark, sessionId, command, isAgents } = origin;
  const isTracked = (change: Observed): boolean => tracksAuthorship(workspace, change);
  // However long it runs, what comes with a new manifest or configuration file is a scaffolder's, as data is a tool's.
  const scaffolds = changes
    .filter(({ path, before }) => before === null && classes.ask(path))
    .map(({ path }) => posix.dirname(path));
  const isScaffolded = ({ path, before }: Observed): boolean =>
    before === null && scaffolds.some((folder) => folder === '.' || path.startsWith(`${folder}/`));
  const tracked = changes.filter(isTracked);
  const written = new Set(notFromGit(project, mark, tracked, command));
  const own = [...written].filter(
    (change) => isAgents(change.path) || !languageOf(change.path) || isScaffolded(change),
  );
  const created = own.filter(({ before }) => before === null);
  const isOld =
    created.length > 0 &&
    checkedOut(
      workspace,
      origin,
      created.map(({ path }) => path),
    );
  const deleted = new Map(changes.flatMap(({ path, before, after }) => (after === null ? [[before, path]] : [])));

  for (const change of [...tracked.filter((one) => !written.has(one)), ...brought.filter(isTracked)]) {
    carryOver(workspace, change, sessionId);
  }
  for (const change of own) {
    const { path, before, after } = change;
    if (typeof before === 'symbol' || typeof after !== 'string' || (before === null && isOld && isOld(change)))
      continue;
    const from = before === null ? deleted.get(after) : undefined;
    if (from === undefined) recordAuthorship(project, { path, before, after }, sessionId);
    else noteAuthorship(project, { path, base: guardedPart(project, from, after, sessionId), last: after, sessionId });
  }
}
