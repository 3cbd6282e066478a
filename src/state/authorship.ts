// Which part of a test file the agent itself added. It may correct or delete that part, and no other.
import { join } from 'node:path';
import type { Matcher } from '../policy/patterns.ts';
import { listFolder, lstat, readText, remove, writeAtomic } from '../project/files.ts';
import { textAt } from '../project/git.ts';
import { shortHash } from '../project/hash.ts';
import { STATE_WITHOUT_GIT } from '../project/layout.ts';
import type { Project } from '../project/project.ts';
import { readRecord, writeRecord } from '../project/records.ts';
import { NOWHERE } from '../syntax/modules.ts';
import { keepsTests } from '../syntax/weakening.ts';
import { withoutOwnCases } from './own-cases.ts';

interface Authorship {
  path: string;
  /** The file before the agent's additions; null where the agent created it. */
  base: string | null;
  /** The file as the agent left it. */
  last: string;
  sessionId: string | undefined;
  /** When it left it so. */
  time: number;
  /** In which working tree. */
  root?: string;
}

const FOLDER = 'authored';

const fileOf = (stateDir: string, path: string): string => join(stateDir, FOLDER, `${shortHash(path)}.json`);

/** Each version has a record of its own too, since git can bring any of them back, and into another worktree. */
const versionFileOf = (stateDir: string, path: string, text: string): string => fileOf(stateDir, `${path}\0${text}`);

/** Says that a path has such records. Without it no text is hashed, which costs a hook a millisecond for each 2 KB. */
const markerOf = (stateDir: string, path: string): string => `${fileOf(stateDir, path)}.versions`;

/** What was written before `git init` is recorded where the state was then. */
const sharedDirsOf = ({ root, sharedDir }: Project): string[] => [
  ...new Set([sharedDir, join(root, STATE_WITHOUT_GIT)]),
];

function read(project: Project, path: string): Authorship | undefined {
  const record = readRecord<Authorship>(fileOf(project.stateDir, path));
  return record?.path === path ? record : undefined;
}

/** An import that follows a moved file leaves a test as it was. */
function keeps({ root }: Project, path: string, before: string, after: string): boolean {
  const exists = (file: string): boolean => lstat(join(root, file)) !== undefined;
  return keepsTests(path, before, after, { ...NOWHERE, exists, read: (file) => readText(join(root, file)) });
}

/** A formatter that ran after the agent's edit leaves the file the agent's. */
const sameTests = (path: string, a: string, b: string): boolean =>
  a === b || (keepsTests(path, a, b) && keepsTests(path, b, a));

/** None once the user has had a hand in the file. */
function recordFor(project: Project, path: string, text: string): Authorship | undefined {
  const latest = read(project, path);
  if (latest && sameTests(path, latest.last, text)) return latest;
  return sharedDirsOf(project)
    .filter((folder) => lstat(markerOf(folder, path)))
    .map((folder) => readRecord<Authorship>(versionFileOf(folder, path, text)))
    .find((record) => record?.path === path && record.last === text);
}

/** In a file that the user has edited, the agent keeps only those of its cases that they left alone. */
function afterUsersEdit(project: Project, path: string, text: string, sessionId: string | undefined): string {
  const record = read(project, path);
  const isEarlier = record?.sessionId !== sessionId;
  if (!record || (isEarlier && !project.git)) return text;
  return withoutOwnCases(path, text, record.last, [record.base, isEarlier ? textAt(project, 'HEAD', path) : null]);
}

/** The part of `text`, a test file's present content, that the agent may not weaken. Null where it wrote it all. */
export function guardedPart(project: Project, path: string, text: string, sessionId?: string): string | null {
  const record = recordFor(project, path, text);
  if (!record) return afterUsersEdit(project, path, text, sessionId);
  if (record.sessionId === sessionId) return record.base;
  // What an earlier session added is the agent's only until it is committed.
  if (!project.git) return text;
  const committed = textAt(project, 'HEAD', path);
  if (committed === null || (record.base !== null && keeps(project, path, committed, record.base))) return record.base;
  return keeps(project, path, committed, text) ? committed : record.base;
}

export function noteAuthorship(project: Project, version: Omit<Authorship, 'time' | 'root'>): void {
  const record: Authorship = { ...version, time: Date.now(), root: project.root };
  writeRecord(fileOf(project.stateDir, record.path), record);
  writeRecord(versionFileOf(project.sharedDir, record.path, record.last), record);
  writeAtomic(markerOf(project.sharedDir, record.path), '');
}

/** Notes a change that the agent made to a test file, and that stands. */
export function recordAuthorship(
  project: Project,
  { path, before, after }: { path: string; before: string | null; after: string | null },
  sessionId: string | undefined,
): void {
  if (after !== null && read(project, path)?.last === after) return;
  const base = before === null ? null : guardedPart(project, path, before, sessionId);
  // After an unlocked rewrite the old base is gone, and the new text is guarded whole.
  const isRewritten = after === null || (base !== null && !keeps(project, path, base, after));
  if (isRewritten) remove(fileOf(project.stateDir, path));
  else noteAuthorship(project, { path, base, last: after, sessionId });
}

/** Whether a call that ended after `since`, in this session or a parallel one, left the file with this content. */
export function wasWrittenSince(project: Project, path: string, text: string, since: number): boolean {
  const record = read(project, path);
  return record?.last === text && record.time >= since;
}

/** Guards what the agent added to the matching tests like any old test. Returns their paths. */
export function lockTests(project: Project, matches: Matcher): string[] {
  const locked = new Set<string>();
  for (const stateDir of new Set([project.stateDir, ...sharedDirsOf(project)])) {
    for (const { name } of listFolder(join(stateDir, FOLDER))) {
      const file = join(stateDir, FOLDER, name);
      const record = readRecord<Authorship>(file);
      if (!record || !matches(record.path)) continue;
      const { path, last, root = project.root } = record;
      const isPresent = readText(join(project.root, path)) === last;
      // What another worktree is still working on stays its own.
      if (!isPresent && root !== project.root && lstat(root)) continue;
      if (isPresent || file === fileOf(project.stateDir, path)) locked.add(path);
      remove(file);
    }
  }
  return [...locked].filter((path) => lstat(join(project.root, path))).sort();
}
