// Where git stood at one moment, read from its own files so that as a rule no process is started.
import { join } from 'node:path';
import { lstat, readBytes, readText } from '../project/files.ts';
import { git, gitList } from '../project/git.ts';
import type { Project, Repository } from '../project/project.ts';

/** The difference from one revision to another. */
export type Step = [base: string, theirs: string];

export interface GitMark {
  time: number;
  /** HEAD's reflog as it was. A repository that keeps none in a file, as with reftable, has `head` instead. */
  reflog?: { inode: number; bytes: number };
  head?: string;
  /** Oldest first. */
  stashes: string[];
  /** The paths in conflict, where a merge, rebase, cherry-pick or revert was waiting. */
  waiting?: string[];
  /** What that operation had applied. */
  pending?: Step[];
}

/** A movement of HEAD, with the words that git logged for it. */
export interface Move {
  from: string;
  to: string;
  action: string;
}

const OPERATIONS = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply'];

/** Renaming a branch is logged too, and moves nothing. */
function movesIn(log: Buffer | undefined, since = 0): Move[] {
  const lines = log?.toString().matchAll(/^([0-9a-f]{40,64}) ([0-9a-f]{40,64}) [^\t\n]*> (\d+) \S+\t?(.*)$/gm) ?? [];
  return [...lines]
    .filter(([, , , seconds, action]) => Number(seconds) >= Math.floor(since / 1000) && !action?.startsWith('Branch: '))
    .map(([, from = '', to = '', , action = '']) => ({ from, to, action }));
}

const reflogOf = ({ dir }: Repository): string => join(dir, 'logs/HEAD');

/** The paths in conflict. With `--resolve-undo`, also those whose conflict has just been resolved. */
export function unmergedPaths(project: Project, ...options: string[]): string[] {
  const entries = project.git ? gitList(project.root, ['ls-files', '-z', '--unmerged', ...options]) : [];
  return entries.map((entry) => entry.slice(entry.indexOf('\t') + 1));
}

export function stashesOf({ root, git: repository }: Project): string[] {
  if (!repository) return [];
  if (!lstat(reflogOf(repository))) return git(root, ['stash', 'list', '--format=%H'])?.match(/\w+/g)?.reverse() ?? [];
  return movesIn(readBytes(join(repository.commonDir, 'logs/refs/stash'))).map(({ to }) => to);
}

export function mergeStep(project: Project, ours: string, theirs: string): Step[] {
  const base = git(project.root, ['merge-base', '--end-of-options', ours, theirs]);
  return base ? [[base, theirs]] : [];
}

/** Operations that have changed files and not committed them. */
export function waitingSteps(project: Project): Step[] {
  const commitsIn = (name: string, pattern = /^\w+$/gm): string[] =>
    (project.git && readText(join(project.git.dir, name))?.match(pattern)) || [];
  const merged = [...commitsIn('MERGE_HEAD'), ...commitsIn('SQUASH_MSG', /(?<=^commit )\w+/m)];
  const picked = [...commitsIn('CHERRY_PICK_HEAD'), ...commitsIn('REBASE_HEAD')];
  return [
    ...merged.flatMap((commit) => mergeStep(project, 'HEAD', commit)),
    ...picked.map((commit): Step => [`${commit}^`, commit]),
    ...commitsIn('REVERT_HEAD').map((commit): Step => [commit, `${commit}^`]),
  ];
}

export function markGit(project: Project): GitMark {
  const { root, git: repository } = project;
  if (!repository) return { time: Date.now(), stashes: [] };
  const log = lstat(reflogOf(repository));
  const isWaiting = OPERATIONS.some((name) => lstat(join(repository.dir, name)));
  return {
    time: Date.now(),
    reflog: log && { inode: log.ino, bytes: log.size },
    head: log ? undefined : git(root, ['rev-parse', '--verify', '--quiet', 'HEAD']),
    stashes: stashesOf(project),
    ...(isWaiting && { waiting: unmergedPaths(project), pending: waitingSteps(project) }),
  };
}

/** With no reflog only the net move is known. A plain commit that was authored since the mark is the agent's. */
function netMove({ root }: Project, { head, time }: GitMark): Move[] {
  const [to, authored, ...parents] = git(root, ['log', '-1', '--format=%H %at %P'])?.split(' ') ?? [];
  if (!head || !to || to === head) return [];
  const isOwn = parents.length < 2 && Number(authored) >= Math.floor(time / 1000);
  return [{ from: head, to, action: isOwn ? 'commit' : 'merge' }];
}

export function movesSince(project: Project, mark: GitMark): Move[] {
  if (!project.git) return [];
  const file = reflogOf(project.git);
  const [log, earlier] = [lstat(file), mark.reflog];
  if (!log) return netMove(project, mark);
  // `git gc` writes the log afresh, without its old entries.
  if (log.ino !== earlier?.inode || log.size < earlier.bytes) return movesIn(readBytes(file), mark.time);
  return log.size === earlier.bytes ? [] : movesIn(readBytes(file)?.subarray(earlier.bytes));
}
