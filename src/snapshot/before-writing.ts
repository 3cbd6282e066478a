// Source files have no snapshot, so what one holds is kept just before the agent writes over it.
import { join } from 'node:path';
import { lstat } from '../project/files.ts';
import { isAgentsTime, noteActivity, readActivity } from '../state/activity.ts';
import { openCalls } from '../state/calls.ts';
import { beginTurn, changedAt, dirtyPaths, keep, noteUsers, readTurn, type Scene, scriptedPaths } from './turn.ts';

/** Before the agent writes to files: what the user has saved in them since the turn began becomes their baseline. */
export function beforeWriting(scene: Scene, paths: readonly string[], via: 'tool' | 'shell'): void {
  const { project, sessionId } = scene;
  const { startedAt } = readTurn(scene) ?? beginTurn(scene);
  // Without git nothing else knows what a file held.
  const since = project.git ? startedAt : 0;
  const recent = paths.filter((path) => (lstat(join(project.root, path))?.ctimeMs ?? 0) > since);
  if (recent.length === 0) return;
  const activities = readActivity(project, sessionId).filter((entry) => entry.kind !== 'ran' || entry.to >= startedAt);
  const notes = recent
    .map((path) => ({ kind: 'scripted', path, time: changedAt(project, path) }) as const)
    .filter(({ time }) => isAgentsTime(activities, undefined, time));
  noteActivity(project, sessionId, notes);
  const saved = recent.filter((path) => !isAgentsTime(activities, path, changedAt(project, path)));
  keep(scene, 'uncommitted', saved);
  noteUsers(scene, saved, activities);
  if (via === 'tool') return;
  const others = new Set([...saved, ...scriptedPaths([...activities, ...notes], startedAt)]);
  keep(
    scene,
    'edited',
    recent.filter((path) => !others.has(path)),
  );
}

const REWRITES =
  /\bgit\b[^;&|\n]{0,200}\s(?:stash|commit|rebase|pull)\b|\b(?:\w*fmt|format|\w*lint|fix|prettier|biome|ruff|black|isort|rubocop|codemod|jscodeshift|pre-commit)\b/;

/** Whether a command is of a kind that rewrites files without naming them. A commit does, through its hooks. */
export const rewritesFiles = (command: string): boolean => REWRITES.test(command);

/** Before such a command, any uncommitted file may be written. Finding them starts git, so no other command pays. */
export function beforeRewriting(scene: Scene): void {
  const { project, sessionId } = scene;
  // What a running command has written so far would pass for the user's.
  if (openCalls(project).some((call) => call.sessionId === sessionId && call.baseline)) return;
  const activities = readActivity(project, sessionId);
  const isByCommand = (path: string): boolean => isAgentsTime(activities, undefined, changedAt(project, path));
  beforeWriting(
    scene,
    dirtyPaths(project).filter((path) => !isByCommand(path)),
    'shell',
  );
}
