// Source files are not swept. They are compared once, at Stop, with the start of the turn.
import { join } from 'node:path';
import { type Change, type Content, UNKNOWN } from '../guards/guard.ts';
import type { PathClasses } from '../policy/classes.ts';
import { lstat, readText, remove } from '../project/files.ts';
import { changedBetween, git } from '../project/git.ts';
import { findUp, type Project } from '../project/project.ts';
import { readRecord, writeRecord } from '../project/records.ts';
import { type Activity, isAgentsTime, noteActivity, readActivity, sessionFolder } from '../state/activity.ts';
import { baselines } from './baselines.ts';
import { notFromGit } from './git-arrivals.ts';
import { type GitMark, markGit } from './git-mark.ts';
import type { Passage } from './git-steps.ts';
import { gitStatus, ignoredPaths, isLitter, markedPaths } from './ignored.ts';

/** One session's view of one working tree. */
export interface Scene {
  project: Project;
  classes: PathClasses;
  sessionId: string;
  agentId?: string;
}

export interface TurnState {
  startedAt: number;
  /** A subagent began it, in a worktree of its own. */
  bySubagent: boolean;
  head: string | undefined;
  mark: GitMark;
  /** The Stop gates that have refused, once for each refusal. */
  refusals: string[][];
  /** The agent stopped to wait for its background agents, and the turn goes on when they report. */
  waiting?: boolean;
  /** What has gone into and out of git, oldest first. */
  history?: Passage[];
  /** A command may have told git not to look at some files. */
  marksFiles?: boolean;
  /** Forbidden changes that stayed, each with the quarantine entry that would put it back. */
  unsettled?: { path: string; id?: string }[];
}

/**
 * What files held, in records of their own because few events need them. `uncommitted`: before the agent's work.
 * `edited`: after its file tools and before its commands.
 */
type Shelf = 'uncommitted' | 'edited';

/** False: not kept. */
type Kept = string | null | false;

const MAX_SOURCE_BYTES = 1024 * 1024;
const MAX_KEPT_BYTES = 32 * 1024 * 1024;

const fileOf = ({ project, sessionId }: Scene, name: string): string => join(sessionFolder(project, sessionId), name);

export const readTurn = (scene: Scene): TurnState | undefined => readRecord(fileOf(scene, 'turn.json'));
export const saveTurn = (scene: Scene, turn: TurnState): void => writeRecord(fileOf(scene, 'turn.json'), turn);

/** Adds what one command has left for Stop to know. */
export function extendTurn(scene: Scene, { history = [], unsettled = [], marksFiles }: Partial<TurnState>): void {
  const turn = (history.length + unsettled.length > 0 || marksFiles) && readTurn(scene);
  if (!turn) return;
  saveTurn(scene, {
    ...turn,
    history: [...(turn.history ?? []), ...history],
    unsettled: [...(turn.unsettled ?? []), ...unsettled],
    marksFiles: turn.marksFiles || marksFiles,
  });
}

function clearShelves(scene: Scene): void {
  for (const name of ['uncommitted.json', 'edited.json']) remove(fileOf(scene, name));
}

export function endTurn(scene: Scene): void {
  remove(fileOf(scene, 'turn.json'));
  clearShelves(scene);
}

const readKept = (scene: Scene, name: Shelf): Map<string, Kept> =>
  new Map(readRecord<[string, Kept][]>(fileOf(scene, `${name}.json`)));

function contentOf({ project, classes }: Scene, path: string): Content {
  const stats = lstat(join(project.root, path));
  if (!stats) return null;
  const isReadable = stats.isFile() && stats.size <= MAX_SOURCE_BYTES && !classes.secret(path);
  try {
    return isReadable ? readText(join(project.root, path)) : UNKNOWN;
  } catch {
    return UNKNOWN;
  }
}

/** A deleted file's change time is its nearest folder's. */
export const changedAt = (project: Project, path: string): number =>
  findUp(join(project.root, path), (file) => lstat(file)?.ctimeMs) ?? 0;

export const dirtyPaths = (project: Project): string[] =>
  gitStatus(project, ['--untracked-files=all']).dirty.filter(
    (path) => !path.endsWith('/') && !path.split('/').some(isLitter),
  );

export function keep(scene: Scene, name: Shelf, paths: readonly string[]): void {
  if (paths.length === 0) return;
  const texts = readKept(scene, name);
  let kept = 0;
  for (const path of paths) {
    const content = kept < MAX_KEPT_BYTES ? contentOf(scene, path) : UNKNOWN;
    if (typeof content === 'string') kept += content.length;
    texts.set(path, content === UNKNOWN ? false : content);
  }
  writeRecord(fileOf(scene, `${name}.json`), [...texts]);
}

export function noteUsers(scene: Scene, paths: readonly string[], activities: readonly Activity[]): void {
  const known = new Set(activities.flatMap((entry) => (entry.kind === 'users' ? entry.path : [])));
  const users = paths.filter(
    (path) => !known.has(path) && !isAgentsTime(activities, path, changedAt(scene.project, path)),
  );
  noteActivity(
    scene.project,
    scene.sessionId,
    users.map((path) => ({ kind: 'users', path })),
  );
}

export function beginTurn(scene: Scene): TurnState {
  const { project, sessionId } = scene;
  const startedAt = Date.now();
  const dirty = dirtyPaths(project);
  clearShelves(scene); // A turn that the user interrupted has had no Stop.
  keep(scene, 'uncommitted', dirty);
  noteUsers(scene, dirty, readActivity(project, sessionId));
  const head = project.git && git(project.root, ['rev-parse', '--verify', '--quiet', 'HEAD']);
  const turn: TurnState = {
    startedAt,
    bySubagent: scene.agentId !== undefined,
    head,
    mark: markGit(project),
    refusals: [],
  };
  saveTurn(scene, turn);
  return turn;
}

/** The files that a command has changed since `startedAt`, and that a call was then about to write. */
export const scriptedPaths = (activities: readonly Activity[], startedAt: number): Set<string> =>
  new Set(activities.flatMap((entry) => (entry.kind === 'scripted' && entry.time >= startedAt ? entry.path : [])));

export interface TurnChange extends Change {
  /** A command had a hand in it. What only file tools wrote has been judged at the first door. */
  scripted: boolean;
  /** The file before any command had, where that is known to differ from `before`. */
  unscripted?: Content;
}

/** The agent's changes in this turn, by any tool. Undefined where it made no call that could change a file. */
export function turnChanges(scene: Scene, turn: TurnState): TurnChange[] | undefined {
  const { project, sessionId } = scene;
  const activities = readActivity(project, sessionId);
  const calls = activities.filter((entry) => entry.kind === 'ran' && entry.to >= turn.startedAt);
  if (calls.length === 0) return undefined;
  const isIgnored = ignoredPaths(project);
  const edited = new Set(calls.flatMap(({ path }) => path ?? []));
  const scripted = scriptedPaths(activities, turn.startedAt);
  const uncommitted = readKept(scene, 'uncommitted');
  const afterEdits = readKept(scene, 'edited');
  const committed = new Set(
    turn.history?.flatMap(({ step, way }) => (way === 'committed' ? changedBetween(project, ...step) : [])),
  );
  const known = new Set([...dirtyPaths(project), ...committed, ...(turn.marksFiles ? markedPaths(project) : [])]);
  const isByCommand = (path: string): boolean => isAgentsTime(calls, undefined, changedAt(project, path));
  const paths = [...new Set([...known, ...uncommitted.keys(), ...edited])].filter(
    (path) => (edited.has(path) || isByCommand(path)) && (known.has(path) || !isIgnored(path)),
  );

  const baselineOf = baselines(project, turn, paths);
  const changes = paths.flatMap((path): TurnChange[] => {
    const kept = uncommitted.get(path);
    const before: Content = kept === false ? UNKNOWN : baselineOf(path, kept);
    const after = contentOf(scene, path);
    if (before === after && after !== UNKNOWN) return [];
    // Where the user saved last, their part cannot be told from the script's. Going back to a commit adds nothing.
    const isScripted = scripted.has(path) ? isAgentsTime(calls, path, changedAt(project, path)) : isByCommand(path);
    const text = afterEdits.get(path);
    const unscripted = typeof text === 'string' ? baselineOf(path, text) : undefined;
    return [{ path, before, after, scripted: isScripted && after !== baselineOf(path, undefined), unscripted }];
  });
  const isOwn = ({ path }: Change): boolean => edited.has(path) || committed.has(path);
  const others = changes.filter((change) => !isOwn(change));
  return [...changes.filter(isOwn), ...notFromGit(project, turn.mark, others)];
}
