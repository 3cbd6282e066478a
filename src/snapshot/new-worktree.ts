// A worktree that a command makes and works in at once has no snapshot from before, so git supplies one.
import { join } from 'node:path';
import { lstat, readBytes } from '../project/files.ts';
import { gitBytes, gitList } from '../project/git.ts';
import { uniqueName } from '../project/hash.ts';
import type { Project } from '../project/project.ts';
import { textIn } from './compare.ts';
import type { GitMark } from './git-mark.ts';
import { type Guarded, takeSnapshot } from './scan.ts';
import { loadSnapshot, Packer, saveSnapshot } from './store.ts';

export const isMadeSince = ({ git }: Project, time: number): boolean =>
  git !== undefined && (lstat(join(git.dir, 'commondir'))?.mtimeMs ?? 0) >= time;

interface Start {
  snapshot: string;
  mark: GitMark;
}

interface Birth extends Start {
  /** The files whose uncommitted work has come over from the tree in which the command began. */
  carried: string[];
}

/** The guarded files and git's position as the worktree was checked out. The command began in `home`, at `start`. */
export function atBirth(guarded: Guarded, home: Project, start: Start): Birth | undefined {
  const { project, classes } = guarded;
  const { root } = project;
  const gitDir = project.git?.dir ?? root;
  const log = join(gitDir, 'logs/HEAD');
  const [entry, commit] =
    readBytes(log)
      ?.toString('latin1')
      .match(/^0+ (\w+) .*\n/) ?? [];
  // With `--no-checkout` there is no index, and nothing was checked out.
  if (!entry || !commit || !lstat(join(gitDir, 'index'))) return undefined;

  const now = takeSnapshot(guarded);
  const atHome = loadSnapshot(home, start.snapshot) ?? now;
  const files = new Map(now.files);
  const carried: string[] = [];
  const packer = new Packer(project);
  const changed = gitList(root, ['diff', '-z', '--name-only', '--no-renames', '--relative', commit, '--']);
  for (const path of [...changed, ...gitList(root, ['ls-files', '-z', '--others', '--exclude-standard'])]) {
    const copy = files.get(path)?.[1];
    const isGuarded = copy || (!files.has(path) && (classes.test(path) || classes.protected(path)));
    if (!isGuarded || classes.secret(path)) continue;
    if (textIn(project, now, path) === textIn(home, atHome, path)) {
      carried.push(path);
      continue;
    }
    const bytes = gitBytes(root, ['cat-file', '--filters', `${commit}:./${path}`]);
    if (bytes) files.set(path, ['', packer.add({ bytes, mode: copy?.[3] ?? 0o644, isLink: false })]);
    else files.delete(path);
  }
  packer.flush();
  // With no key, the next scan lists every folder again.
  const snapshot = { ...now, id: uniqueName(), key: '', files };
  saveSnapshot(project, snapshot);
  const reflog = { inode: lstat(log)?.ino ?? 0, bytes: entry.length };
  return { snapshot: snapshot.id, mark: { time: start.mark.time, stashes: start.mark.stashes, reflog }, carried };
}
