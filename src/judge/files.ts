// The first door, for files that are named: by a file tool, or by a command's predicted effects.
import { join, resolve } from 'node:path';
import { type Change, type Content, UNKNOWN, type Verdict } from '../guards/guard.ts';
import { secretRead } from '../guards/secrets.ts';
import { judgeSettings } from '../guards/self.ts';
import { ownPart } from '../policy/classes.ts';
import { lstat, MAX_FILE_BYTES, readText, stat } from '../project/files.ts';
import { POLICY } from '../project/layout.ts';
import { type Location, locate, realPath, within } from '../project/locate.ts';
import { type Project, toPosix } from '../project/project.ts';
import { latestSnapshot } from '../snapshot/store.ts';
import { isUnlocked } from '../state/overrides.ts';
import { brokenPolicy, judgeChanges, type Origin } from './changes.ts';
import { inWorktree, type Workspace } from './workspace.ts';

/** A write or a delete that has yet to happen. Paths are absolute, and may lead anywhere. */
export interface Write {
  file: string;
  after: Content;
  /** The source of a copy or move. */
  from?: string;
}

const homeFolder = (): string => realPath(resolve(process.env.HOME ?? process.env.USERPROFILE ?? '/'));

const userSettings = (): string =>
  realPath(join(process.env.CLAUDE_CONFIG_DIR ?? join(homeFolder(), '.claude'), 'settings.json'));

/** A secret's content is never read, and a file past the size limit cannot be. */
function contentNow(file: string, isSecret: boolean): Content {
  const stats = stat(file);
  if (!stats) return lstat(file) ? UNKNOWN : null;
  return isSecret || !stats.isFile() || stats.size > MAX_FILE_BYTES ? UNKNOWN : readText(file);
}

const tooLarge = (path: string): Verdict => ({
  decision: 'deny',
  rule: 'limits/file-size',
  what: `Changing ${path} is refused.`,
  why: `It is larger than ${MAX_FILE_BYTES >> 20} MB, the most that Belay can judge.`,
  instead: 'Split the file, or ask the user to make the change.',
  path,
  unlockable: true,
});

function isTooLarge(
  { classes, unlocks }: Workspace,
  file: string,
  { path, after }: Change,
  via: Origin['via'],
): boolean {
  const size = Math.max(stat(file)?.size ?? 0, typeof after === 'string' ? after.length : 0);
  return size > MAX_FILE_BYTES && (via === 'tool' || classes.test(path)) && !isUnlocked(unlocks, path);
}

/** The names of a file in the project: where it really is and, for a link in a guarded place, how it was reached. */
function namesOf({ project, classes }: Workspace, file: string, follow: boolean): Location[] {
  const real = locate(project, file, { follow });
  const written = within(project.root, file);
  const isAlias = written && !(real?.project.root === project.root && real.path === written);
  const isGuarded = isAlias && (classes.secret(written) || classes.protected(written) || ownPart(written));
  const inWorktreeFolder = real && real.project.root !== project.root;
  return [...(real ? [real] : []), ...(isGuarded && !inWorktreeFolder ? [{ project, path: written }] : [])];
}

/** The guarded files that a write in place changes too, since they are the same file under another name. */
function hardLinksOf(project: Project, file: string): Location[] {
  const stats = stat(file);
  if (!stats?.isFile() || stats.nlink < 2) return [];
  return [...(latestSnapshot(project)?.files ?? [])]
    .filter(
      ([path, [stamp]]) => stamp.startsWith(`${stats.ino}:`) && lstat(join(project.root, path))?.ino === stats.ino,
    )
    .filter(([path]) => join(project.root, path) !== realPath(file))
    .map(([path]) => ({ project, path }));
}

/** Resolves each file, reads what it holds now, and judges the change. Files outside the project pass. */
export function judgeWrites(workspace: Workspace, writes: readonly Write[], origin: Omit<Origin, 'door'>): Verdict[] {
  const verdicts: Verdict[] = [];
  const batches = new Map<string, { project: Project; changes: Change[] }>();
  for (const { file, after, from } of writes) {
    const names = namesOf(workspace, file, after !== null);
    if (names.length === 0 && file.endsWith('settings.json') && realPath(file) === userSettings()) {
      const verdict = judgeSettings({ path: toPosix(file), before: contentNow(file, false), after });
      if (verdict) verdicts.push(verdict);
    }
    if (after !== null && origin.via === 'tool') names.push(...hardLinksOf(workspace.project, file));
    const isSecret = names.some(({ path }) => workspace.classes.secret(path));
    for (const { project, path } of names) {
      const source = from && locate(workspace.project, from, { follow: false })?.path;
      const change: Change = { path, before: contentNow(file, isSecret), after, from: source };
      const stop = isTooLarge(workspace, file, change, origin.via) ? tooLarge(path) : brokenPolicy(workspace);
      if (stop && path !== POLICY) verdicts.push(stop);
      const batch = batches.get(project.root) ?? { project, changes: [] };
      batch.changes.push(change);
      batches.set(project.root, batch);
    }
  }
  for (const { project, changes } of batches.values()) {
    verdicts.push(...judgeChanges(inWorktree(workspace, project), changes, { ...origin, door: 'predicted' }));
  }
  return verdicts;
}

/** Judges showing a file's content to the model. `file` is absolute. */
export function judgeRead(workspace: Workspace, file: string): Verdict | undefined {
  const { classes, unlocks } = workspace;
  const paths = namesOf(workspace, file, true).map(({ path }) => path);
  // Outside the project, the patterns cover the home folder's hidden files, such as ~/.ssh/id_rsa.
  const inHome = paths.length === 0 ? within(homeFolder(), realPath(file)) : undefined;
  const secret = [...paths, ...(inHome?.startsWith('.') ? [inHome] : [])].find(classes.secret);
  if (secret === undefined || stat(file)?.isDirectory()) return undefined;
  if (paths.length === 0) return { ...secretRead(`~/${secret}`), unlockable: false };
  return isUnlocked(unlocks, secret) ? undefined : secretRead(secret);
}
