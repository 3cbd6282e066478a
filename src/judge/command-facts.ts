// Answers the command guards' questions, from the disk and from git.
import { homedir, tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import type { CommandContext, Place } from '../guards/commands/guard.ts';
import { lstat } from '../project/files.ts';
import { git, gitList } from '../project/git.ts';
import { locate, realPath, within } from '../project/locate.ts';
import { findUp, repositoryAt } from '../project/project.ts';
import { isInBuildOutput } from '../shell/build-output.ts';
import type { Disk } from '../shell/disk.ts';
import type { Uncommitted } from '../shell/effects.ts';
import { isKnown } from '../shell/holes.ts';
import type { ShellCall } from './command-call.ts';
import { isBornInSession, isOwnStash } from './command-origins.ts';
import type { Workspace } from './workspace.ts';

const holds = (folder: string, path: string): boolean => within(folder, path) !== undefined;

/** The project and the home folder may themselves be temporary; what lies beside them is then no scratch. */
export function isTemporary(path: string, kept: readonly string[]): boolean {
  return [tmpdir(), '/tmp', '/var/tmp', '/private/tmp', '/var/folders', '/dev/shm'].some((given) => {
    const temp = realPath(given);
    const [top] = within(temp, path)?.split('/') ?? [];
    return Boolean(top) && !kept.some((folder) => holds(join(temp, top ?? ''), folder));
  });
}

interface Dirty {
  file: string;
  /** From the top of its repository. */
  path: string;
  kinds: Uncommitted[];
}

/** A deleted file is not listed, since undoing that loses nothing. */
function uncommitted(cwd: string, pathspecs: readonly string[], withIgnored: boolean): Dirty[] {
  const top = findUp(cwd, repositoryAt)?.top;
  if (!top) return [];
  const options = ['--porcelain', '-z', '--no-renames', '-uall', ...(withIgnored ? ['--ignored=matching'] : [])];
  return gitList(cwd, ['--no-literal-pathspecs', 'status', ...options, '--', ...pathspecs]).map((entry) => {
    const path = entry.slice(3);
    const changed: Uncommitted[] = [];
    if (/[^ D]/.test(entry.charAt(0))) changed.push('staged');
    if (/[^ D]/.test(entry.charAt(1))) changed.push('unstaged');
    return {
      file: join(top, path),
      path,
      kinds: entry[0] === '?' ? ['untracked'] : entry[0] === '!' ? ['ignored'] : changed,
    };
  });
}

export function commandContext(workspace: Workspace, call: ShellCall, disk: Disk): CommandContext {
  const { project, policy, lockdown, classes } = workspace;
  const statuses = new Map<string, Dirty[]>();
  /** A folder that cannot be told is taken to be the one that the command starts in. */
  const known = (cwd: string): string => (isKnown(cwd) ? cwd : call.cwd);

  const nameOf = ({ file, path }: Dirty): string => locate(project, file, { follow: false })?.path ?? path;

  function isUsersWork({ file, path, kinds }: Dirty): boolean {
    if (kinds.includes('ignored')) return classes.secret(path) && !isBornInSession(project, call, file, path);
    if (kinds.includes('untracked') && isInBuildOutput(path)) return false;
    return kinds.length > 0 && !call.createdByAgent(file);
  }

  function placeOf(given: string): Place {
    const path = disk.place(known(given));
    const kept = [project.root, realPath(homedir())];
    if (path === project.root) return 'root';
    if (kept.some((folder) => holds(path, folder))) return 'vital';
    if (locate(project, path, { follow: false })) return 'project';
    const isScratch = disk.isNew(path) || isTemporary(path, kept) || (lstat(path) && call.createdByAgent(path));
    return isScratch ? 'scratch' : 'outside';
  }

  return {
    policy,
    lockdown,
    agentType: call.agentType,
    placeOf,
    exists: (path) => lstat(path) !== undefined,
    namesSecret: (word) => classes.secret(word.replace(/^(\.*\/)+/, '')),

    workIn(path) {
      const stats = lstat(path);
      const location = stats && locate(project, path, { follow: false });
      if (!location || isInBuildOutput(location.path)) return [];
      const { root } = location.project;
      if (!project.git) return stats.isDirectory() && !call.createdByAgent(path) ? [relative(root, path)] : [];
      if (!statuses.has(root)) statuses.set(root, uncommitted(root, ['.'], false));
      const under = statuses.get(root)?.filter(({ file }) => file.startsWith(path) && holds(path, file)) ?? [];
      return under.filter(isUsersWork).map(nameOf);
    },

    workMatching: (cwd, pathspecs, files) =>
      uncommitted(known(cwd), pathspecs.every(isKnown) ? pathspecs : [], files.includes('ignored'))
        .filter((dirty) => dirty.kinds.some((kind) => files.includes(kind)) && isUsersWork(dirty))
        .map(nameOf),

    stashHoldsWork(cwd, stash) {
      const all = gitList(known(cwd), ['stash', 'list', '-z', '--format=%H %ct %P']).map((line) => line.split(' '));
      const index = stash?.match(/^(?:stash@\{)?(\d+)\}?$/)?.[1];
      const dropped = index === undefined ? all : all.slice(Number(index), Number(index) + 1);
      return dropped.some(([commit = '', second, base = '', , untracked]) => {
        const differing = (...revisions: string[]): string[] =>
          gitList(known(cwd), ['diff', '-z', '--name-only', ...revisions, '--']);
        const added = untracked ? gitList(known(cwd), ['ls-tree', '-rz', '--full-tree', '--name-only', untracked]) : [];
        const stashed = differing(base, commit);
        if (isOwnStash(project, call, Number(second), [...stashed, ...added])) return false;
        return added.length > 0 || differing(commit).some((path) => stashed.includes(path));
      });
    },

    branchHoldsWork(cwd, branch, keeping) {
      if (!isKnown(branch)) return true;
      const log = project.git && join(project.git.commonDir, 'logs', 'refs', 'heads', branch);
      if (log && isBornInSession(project, call, log)) return false;
      const others = [
        `--exclude=${branch}`,
        '--branches',
        '--remotes',
        '--tags',
        ...(keeping && isKnown(keeping) ? [keeping] : []),
      ];
      return Boolean(git(known(cwd), ['rev-list', '-1', `refs/heads/${branch}`, '--not', ...others, '--']));
    },

    isDefaultBranch(cwd, branch) {
      const target = (ref: string): string | undefined => git(known(cwd), ['symbolic-ref', '-q', '--short', ref]);
      const name = branch === 'HEAD' ? target('HEAD') : branch;
      if (!name || !isKnown(name) || name === '*' || /^(main|master|trunk)$/.test(name)) return true;
      return `origin/${name}` === target('refs/remotes/origin/HEAD');
    },
  };
}
