import { spawnSync } from 'node:child_process';
import { BelayError } from '../project/errors.ts';
import { git } from '../project/git.ts';
import { excerpt } from '../project/text.ts';

export interface GitOptions {
  input?: string | Buffer;
  env?: NodeJS.ProcessEnv;
}

/** For calls whose failure must not read as an empty answer: it throws git's own complaint. */
export function mustGitBytes(cwd: string, args: readonly string[], { input, env }: GitOptions = {}): Buffer {
  const run = spawnSync('git', ['--no-optional-locks', '--literal-pathspecs', ...args], {
    cwd,
    input,
    env: { ...process.env, ...env },
    maxBuffer: 1 << 30,
    windowsHide: true,
  });
  if (run.status === 0) return run.stdout;
  throw new BelayError(`git ${args[0]} failed: ${excerpt(run.error?.message ?? run.stderr.toString(), 600)}`);
}

export const mustGit = (cwd: string, args: readonly string[], options?: GitOptions): string =>
  mustGitBytes(cwd, args, options).toString().trimEnd();

/** The entries of a command that was given `-z`. */
export const mustGitList = (cwd: string, args: readonly string[], options?: GitOptions): string[] =>
  mustGitBytes(cwd, args, options).toString().split('\0').filter(Boolean);

const DEEPEN = 'This clone is shallow: run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`.';

const isShallow = (cwd: string): boolean => git(cwd, ['rev-parse', '--is-shallow-repository']) === 'true';

const commitId = (cwd: string, ref: string): string | undefined =>
  git(cwd, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);

export function resolveCommit(cwd: string, ref: string): string {
  const id = commitId(cwd, ref);
  if (id && /^[0-9a-f]+$/.test(id)) return id;
  const name = excerpt(ref);
  if (commitId(cwd, `origin/${ref}`)) throw new BelayError(`There is no local "${name}". Use origin/${name}.`);
  const next = isShallow(cwd) ? DEEPEN : 'Check the name, or fetch it first.';
  throw new BelayError(`"${name}" names no commit in this repository. ${next}`);
}

export function mergeBase(cwd: string, base: string, head: string): string {
  const id = git(cwd, ['merge-base', base, head]);
  if (id) return id;
  const next = isShallow(cwd) ? DEEPEN : 'Name the branch that this one was started from.';
  throw new BelayError(`${short(base)} and ${short(head)} have no commit in common. ${next}`);
}

export const short = (commit: string): string => commit.slice(0, 7);

/** Whether a revision has a file or folder, given from `cwd`. */
export const existsAt = (cwd: string, revision: string, path: string): boolean =>
  git(cwd, ['cat-file', '-e', `${revision}:./${path}`]) !== undefined;
