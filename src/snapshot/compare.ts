import { type Change, type Content, UNKNOWN } from '../guards/guard.ts';
import type { Project } from '../project/project.ts';
import { textOf } from '../project/text.ts';
import type { Version } from '../state/quarantine.ts';
import { type Snapshot, type Stamp, versionOf } from './store.ts';

export interface Observed extends Change {
  /** The exact file on each side; undefined where no copy was made. */
  earlier: Version | undefined;
  later: Version | undefined;
  /** When it changed, in milliseconds since 1970. */
  time: number;
}

const inodeOf = (stamp: Stamp | undefined): string | undefined => stamp?.split(':')[0];

/** A racy stamp has no time, and was changed just now. */
const timeOf = (stamp: Stamp): number => Math.max(0, Number(stamp.split(':')[3])) || Date.now();

/** Moving a folder leaves the times of its files alone, and a deleted file has only its folder's. */
function changeTime(path: string, before: Snapshot, after: Snapshot): number {
  const own = after.files.get(path)?.[0];
  let time = own === undefined ? undefined : timeOf(own);
  for (let folder = path; folder !== ''; ) {
    folder = folder.slice(0, Math.max(0, folder.lastIndexOf('/')));
    const stamp = after.folders.get(folder);
    const isNew = inodeOf(stamp) !== inodeOf(before.folders.get(folder));
    if (stamp && (time === undefined || isNew)) time = Math.max(time ?? 0, timeOf(stamp));
  }
  return time ?? Date.now();
}

function contentOf(version: Version | undefined): Content {
  if (version === undefined) return UNKNOWN;
  return version && (version.isLink ? `link to ${version.bytes}\n` : textOf(version.bytes));
}

/** The files whose content differs between two snapshots. */
export function compareSnapshots(project: Project, before: Snapshot, after: Snapshot): Observed[] {
  if (before === after) return [];
  const paths = [...before.files.keys()].filter((path) => !after.files.has(path));
  for (const [path, [stamp]] of after.files) if (before.files.get(path)?.[0] !== stamp) paths.push(path);
  return paths.flatMap((path) => {
    const [old, fresh] = [before.files.get(path), after.files.get(path)];
    const [earlier, later] = [versionOf(project, old), versionOf(project, fresh)];
    const change: Change = { path, before: contentOf(earlier), after: contentOf(later) };
    // With no copy to compare, a new change time alone means a chmod or a hard link.
    const untouched = old?.[0].replace(/[^:]*$/, '') === fresh?.[0].replace(/[^:]*$/, '');
    if (change.before === change.after && (change.after !== UNKNOWN || untouched)) return [];
    return [{ ...change, earlier, later, time: changeTime(path, before, after) }];
  });
}

/** Null where the snapshot has no such file, or no copy of it. */
export function textIn(project: Project, snapshot: Snapshot, path: string): string | null {
  const version = versionOf(project, snapshot.files.get(path));
  return version ? textOf(version.bytes) : null;
}
