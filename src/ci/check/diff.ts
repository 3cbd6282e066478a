// Turns the difference between two revisions into the changes that the guards judge.
import { cpSync, mkdtempSync, readlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type Change, type Content, UNKNOWN } from '../../guards/guard.ts';
import type { Matcher } from '../../policy/patterns.ts';
import { lstat, MAX_FILE_BYTES, readText, remove } from '../../project/files.ts';
import { git } from '../../project/git.ts';
import { mustGit, mustGitList } from '../git.ts';
import { readBlobs } from './blobs.ts';

/** One side of a changed path. It has no `id` where it is only in the working tree. */
interface Side {
  kind: 'file' | 'link' | 'submodule';
  id?: string;
}

export interface Entry {
  /** From the project's root. A submodule's ends in a slash, as a folder's does for the policy's patterns. */
  path: string;
  before?: Side;
  after?: Side;
  untracked?: boolean;
}

const KINDS: Record<string, Side['kind']> = { '120000': 'link', '160000': 'submodule' };

const isZero = (digits: string): boolean => /^0*$/.test(digits);

const sideOf = (mode: string, id: string): Side | undefined =>
  isZero(mode) ? undefined : { kind: KINDS[mode] ?? 'file', id: isZero(id) ? undefined : id };

// A rename is a deletion and an addition, as at the other doors. A branch's .gitmodules cannot hide a submodule.
const DIFF = ['diff', '--raw', '-z', '--no-abbrev', '--no-renames', '--relative', '--ignore-submodules=dirty'];

/** Git does not look at a file marked skip-worktree or assume-unchanged, so it gets an index without those marks. */
function diffWithWorkingTree(root: string, from: string): string[] {
  const args = [...DIFF, from, '--'];
  const marked = mustGitList(root, ['ls-files', '-z', '-v', '--stage', '--full-name']).filter((line) =>
    /^[hsS]/.test(line),
  );
  if (marked.length === 0) return mustGitList(root, args);
  const top = mustGit(root, ['rev-parse', '--show-toplevel']);
  const isSparse = git(root, ['config', '--bool', 'core.sparseCheckout']) === 'true';
  const shown = marked.filter((line) => !isSparse || lstat(join(top, line.slice(line.indexOf('\t') + 1))));
  const folder = mkdtempSync(join(tmpdir(), 'belay-index-'));
  const env = { GIT_INDEX_FILE: join(folder, 'index') };
  try {
    const index = resolve(root, mustGit(root, ['rev-parse', '--git-path', 'index']));
    cpSync(index, env.GIT_INDEX_FILE, { preserveTimestamps: true });
    const input = shown.map((line) => `${line.slice(2)}\0`).join('');
    mustGit(top, ['update-index', '-z', '--index-info'], { env, input });
    return mustGitList(root, args, { env });
  } finally {
    remove(folder);
  }
}

/** What differs under `root` between two revisions or, with no `to`, between one and the working tree. */
export function changedEntries(root: string, from: string, to?: string): Entry[] {
  const fields = to ? mustGitList(root, [...DIFF, from, to, '--']) : diffWithWorkingTree(root, from);
  const entries: Entry[] = [];
  for (let index = 0; index < fields.length; index += 2) {
    const [oldMode = '', newMode = '', oldId = '', newId = ''] = fields[index]?.slice(1).split(' ') ?? [];
    const path = fields[index + 1] ?? '';
    const [before, after] = [sideOf(oldMode, oldId), sideOf(newMode, newId)];
    const isFolder = [before, after].every((side) => !side || side.kind === 'submodule');
    entries.push({ path: isFolder ? `${path}/` : path, before, after });
  }
  return to ? entries : withUntracked(root, entries);
}

function withUntracked(root: string, tracked: Entry[]): Entry[] {
  const entries = new Map(tracked.map((entry) => [entry.path, entry]));
  for (const path of mustGitList(root, ['ls-files', '-z', '--others', '--exclude-standard'])) {
    if (path.endsWith('/')) continue; // Another repository, or a worktree.
    const kind = lstat(join(root, path))?.isSymbolicLink() ? 'link' : 'file';
    entries.set(path, { ...entries.get(path), path, after: { kind }, untracked: true });
  }
  return [...entries.values()];
}

export interface Diff {
  changes: Change[];
  /** Files too large to read. The guards see that they changed, and not how. */
  oversized: string[];
}

/** A link is never followed, and a secret is never read. */
export function readChanges(root: string, entries: readonly Entry[], isSecret: Matcher): Diff {
  const ids = entries
    .filter(({ path }) => !isSecret(path))
    .flatMap(({ before, after }) => [before, after])
    .flatMap((side) => (side?.id && side.kind !== 'submodule' ? side.id : []));
  const blobs = readBlobs(root, ids);
  const oversized = new Set<string>();

  function contentOf(path: string, side: Side | undefined): Content {
    if (!side) return null;
    if (isSecret(path)) return UNKNOWN;
    const { kind, id } = side;
    if (kind === 'submodule') return `submodule at ${id ?? 'another commit'}\n`;
    const text = id ? blobs.get(id) : readFromDisk(join(root, path), kind);
    if (text === undefined) {
      oversized.add(path);
      return `large file ${id ?? 'on disk'}\n`;
    }
    return kind === 'link' ? `link to ${JSON.stringify(text)}\n` : text;
  }

  const changes = entries
    .filter(({ before, after }) => !before?.id || before.id !== after?.id || before.kind !== after.kind)
    .map(
      ({ path, before, after }): Change => ({ path, before: contentOf(path, before), after: contentOf(path, after) }),
    )
    .filter(({ before, after }) => before === UNKNOWN || before !== after);
  return { changes, oversized: [...oversized] };
}

function readFromDisk(file: string, kind: Side['kind']): string | null | undefined {
  const stats = lstat(file);
  if (kind === 'link' && stats?.isSymbolicLink()) return readlinkSync(file);
  return stats && stats.size > MAX_FILE_BYTES ? undefined : readText(file);
}
