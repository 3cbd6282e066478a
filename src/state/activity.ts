// When a session's calls ran, and which files its file tools wrote: how the agent's work is told from the user's.
import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../project/files.ts';
import { shortHash } from '../project/hash.ts';
import type { Project } from '../project/project.ts';

/** Times are in milliseconds since 1970. A line is appended for each, so parallel calls cannot lose one. */
export type Activity =
  /** `path`: the file that a file tool wrote. `clones`: the command cloned a repository. */
  | { kind: 'ran'; from: number; to: number; path?: string; clones?: true; isLong?: true }
  /** One of the agent's commands changed the file, unseen by the first door, and a file tool has written it since. */
  | { kind: 'scripted'; path: string; time: number }
  /** The file held uncommitted work of the user's. */
  | { kind: 'users'; path: string };

export const sessionFolder = (project: Project, sessionId: string): string =>
  join(project.stateDir, 'sessions', shortHash(sessionId));

export function noteActivity(project: Project, sessionId: string, activities: readonly Activity[]): void {
  if (activities.length === 0) return;
  const folder = sessionFolder(project, sessionId);
  mkdirSync(folder, { recursive: true });
  appendFileSync(join(folder, 'activity.jsonl'), activities.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
}

export function readActivity(project: Project, sessionId: string): Activity[] {
  const lines = readText(join(sessionFolder(project, sessionId), 'activity.jsonl'))?.split('\n') ?? [];
  return lines.flatMap((line) => {
    try {
      return line ? [JSON.parse(line) as Activity] : [];
    } catch {
      return [];
    }
  });
}

/** The project's own formatter may run as another hook, right after an edit. */
const FORMATTER_MS = 3000;

/** Whether a change to `path` at `time` falls to one of the agent's calls. */
export function isAgentsTime(activities: readonly Activity[], path: string | undefined, time: number): boolean {
  return activities.some((entry) => {
    if (entry.kind !== 'ran' || time < entry.from) return false;
    return entry.path === undefined ? time <= entry.to : entry.path === path && time <= entry.to + FORMATTER_MS;
  });
}
