import { join } from 'node:path';
import { matcher } from '../policy/patterns.ts';
import { readText } from '../project/files.ts';
import { gitList } from '../project/git.ts';
import { within } from '../project/locate.ts';
import type { Project } from '../project/project.ts';

/** What tools leave about, whether or not the project ignores it. */
const LITTER = new Set(
  '.git node_modules site-packages __pycache__ .pytest_cache .mypy_cache .ruff_cache .tox .nox .venv .DS_Store'.split(
    ' ',
  ),
);

export const isLitter = (name: string): boolean => LITTER.has(name) || /^\..*\.sw[a-p]$|~$/.test(name);

export interface Status {
  /** Changed, deleted or untracked files. */
  dirty: string[];
  /** Folders end in a slash, and stand for all that they hold. */
  ignored: string[];
}

/** Paths are from the project's root, which git's status is not where the project is a folder of its repository. */
export function gitStatus(project: Project, options: readonly string[]): Status {
  const status: Status = { dirty: [], ignored: [] };
  if (!project.git) return status;
  const prefix = within(project.git.top, project.root);
  const args = ['status', '--porcelain', '-z', '--no-renames', '--ignore-submodules=all', ...options, '--', '.'];
  for (const entry of gitList(project.root, args)) {
    status[entry.startsWith('!!') ? 'ignored' : 'dirty'].push(entry.slice(prefix ? prefix.length + 4 : 3));
  }
  return status;
}

/** Whether git ignores a path (a folder's ends in a slash). A tracked file never is. Asks git once, at first use. */
export function ignoredPaths(project: Project): (path: string) => boolean {
  if (!project.git) return matcher(readText(join(project.root, '.gitignore'))?.split('\n') ?? []);
  let ignored: Set<string> | undefined;
  return (path) => {
    ignored ??= new Set(gitStatus(project, ['--ignored=matching', '--untracked-files=normal']).ignored);
    for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1)) {
      if (ignored.has(path.slice(0, end + 1))) return true;
    }
    return ignored.has(path);
  };
}

/** Files marked assume-unchanged or skip-worktree, which git's status passes over. */
export const markedPaths = (project: Project): string[] =>
  gitList(project.root, ['ls-files', '-z', '-v']).flatMap((entry) => (/^[hsS]/.test(entry) ? entry.slice(2) : []));
