// Which tests and configuration files a command leaves as the agent's own, to correct or delete.
import { posix } from 'node:path';
import { textsAt } from '../project/git.ts';
import type { Project } from '../project/project.ts';
import { rewritesFiles } from '../snapshot/before-writing.ts';
import type { Observed } from '../snapshot/compare.ts';
import { merge, type Text } from '../snapshot/differences.ts';
import { notFromGit } from '../snapshot/git-arrivals.ts';
import { type GitMark, movesSince } from '../snapshot/git-mark.ts';
import { guardedPart, noteAuthorship, recordAuthorship } from '../state/authorship.ts';
import { languageOf } from '../syntax/languages.ts';
import { keepsTests } from '../syntax/weakening.ts';
import { stashedTest, tracksAuthorship } from './changes.ts';
import type { Workspace } from './workspace.ts';

interface Origin {
  mark: GitMark;
  sessionId?: string;
  command?: string;
  /** Whether a change to a path is surely the command's, and no save of the user's. */
  isAgents(path: string): boolean;
}

/** The revision in `checkout <revision> <path>`, `restore --source <revision>` and `show <revision>:<path>`. */
const SOURCE_REVISION = /(?:\bcheckout(?: -[qf])* (?=\S+ +[^\s;&|>\d])|--source[ =]|\bshow (?=\S+:))(\w[\w./~^@{}-]*)/g;

/** The new files that only come out of a revision which was there before. */
function checkedOut(project: Project, { mark, command = '' }: Origin, created: readonly Observed[]): Observed[] {
  if (!project.git || created.length === 0) return [];
  const head = movesSince(project, mark)[0]?.from ?? 'HEAD';
  const named = [...command.replace(/['"]/g, '').matchAll(SOURCE_REVISION)].map(([, revision = '']) => revision);
  const revisions = [head, ...named.slice(0, 10).map((revision) => revision.replace(/^HEAD\b/, head))];
  const paths = created.map(({ path }) => path);
  const text = textsAt(project, revisions, paths);
  return created.filter(({ path, after }) => revisions.some((revision) => text(revision, path) === after));
}

const CONFLICT = /^<{7} .*\n([\s\S]*?)(?:^\|{7} [\s\S]*?)?^={7}\n([\s\S]*?)^>{7} .*\n/gm;

/** `merged` less what `own` adds to `guarded`, where that can be told. */
function withoutAdditions(project: Project, path: string, merged: string, own: string, guarded: string): Text {
  const sides = ['$1', '$2'].map((side) => merged.replace(CONFLICT, side));
  if (sides[0] !== merged) {
    return sides.find((side) => keepsTests(path, guarded, side) && !keepsTests(path, own, side)) ?? null;
  }
  const rest = merge(project, merged, [own, guarded]);
  // A conflict gives the old part back, which would leave git's additions unguarded.
  return rest === guarded || rest === merged ? null : rest;
}

/** Git has merged other work into a file that the agent had added to. Its additions stay its own. */
function carryOver(project: Project, { path, before, after }: Observed, sessionId: string | undefined): void {
  if (typeof before !== 'string' || typeof after !== 'string') return;
  const guarded = guardedPart(project, path, before, sessionId);
  if (guarded === null || guarded === before || guardedPart(project, path, after, sessionId) !== after) return;
  // A command that resolves a conflict is git's doing too, as far as the sweep can tell.
  if (before.match(CONFLICT)) recordAuthorship(project, { path, before, after }, sessionId);
  else {
    const base = withoutAdditions(project, path, after, before, guarded);
    if (base !== null) noteAuthorship(project, { path, base, last: after, sessionId });
  }
}

/** However long a command runs, data is a tool's, and what comes with a new manifest or configuration a scaffolder's. */
function toolsWork({ classes }: Workspace, changes: readonly Observed[]): (change: Observed) => boolean {
  const folders = changes.flatMap(({ path, before }) =>
    before === null && classes.ask(path) ? posix.dirname(path) : [],
  );
  return ({ path, before }) =>
    !languageOf(path) || (before === null && folders.some((folder) => folder === '.' || path.startsWith(`${folder}/`)));
}

const INLINE_SNAPSHOT = /(?<=InlineSnapshot\()\s*`(?:[^`\\]|\\[\s\S])*`/g;

const wordsIn = (text: string): string[] => text.replace(INLINE_SNAPSHOT, '').match(/\w+/g) ?? [];

/** Whether a test run has only filled in inline snapshots, or a fixer has passed over a file and said nothing new. */
function isTidied({ before, after }: Observed, command = ''): boolean {
  if (typeof before !== 'string' || typeof after !== 'string') return false;
  if (before.replace(INLINE_SNAPSHOT, '') === after.replace(INLINE_SNAPSHOT, '')) return true;
  const [was, is] = [wordsIn(before), wordsIn(after)];
  const known = new Set([...was, 'const', 'let']);
  return rewritesFiles(command) && is.length <= was.length && is.every((word) => known.has(word));
}

/** `changes` are those that no guard objects to; `excused` those that stand all the same. */
export function adopt(
  workspace: Workspace,
  changes: readonly Observed[],
  excused: readonly Observed[],
  origin: Origin,
): void {
  const { project } = workspace;
  const { mark, sessionId, command, isAgents } = origin;
  const isTracked = (change: Observed): boolean => tracksAuthorship(workspace, change);
  const written = new Set(notFromGit(project, mark, changes.filter(isTracked), command));
  for (const change of [...changes, ...excused]) {
    if (isTracked(change) && !written.has(change)) carryOver(project, change, sessionId);
  }

  const isTools = toolsWork(workspace, changes);
  const own = [...written].filter((change) => isAgents(change.path) || isTools(change) || isTidied(change, command));
  const created = own.filter(({ before }) => before === null);
  const old = new Set(checkedOut(project, origin, created));
  const deleted = new Map(changes.flatMap(({ path, before, after }) => (after === null ? [[before, path]] : [])));
  for (const { path, before, after } of own.filter((change) => !old.has(change))) {
    if (typeof before === 'symbol' || typeof after !== 'string') continue;
    // A file that has only moved is guarded as it was.
    const from = before === null ? deleted.get(after) : undefined;
    const earlier = before ?? stashedTest(workspace, path, sessionId);
    if (from === undefined) recordAuthorship(project, { path, before: earlier, after }, sessionId);
    else noteAuthorship(project, { path, base: guardedPart(project, from, after, sessionId), last: after, sessionId });
  }
}
