// The second door, first half: what changed among the guarded files, and which of it the guards object to.
import { type Change, UNKNOWN, type Verdict } from '../guards/guard.ts';
import { pause } from '../project/pause.ts';
import { compareSnapshots, type Observed } from '../snapshot/compare.ts';
import { notFromGit } from '../snapshot/git-arrivals.ts';
import { type GitMark, markGit, movesSince } from '../snapshot/git-mark.ts';
import { takeSnapshot } from '../snapshot/scan.ts';
import { loadSnapshot, type Snapshot } from '../snapshot/store.ts';
import { wasWrittenSince } from '../state/authorship.ts';
import { openCalls } from '../state/calls.ts';
import { consentFor } from '../state/consents.ts';
import { contentHash, listQuarantine } from '../state/quarantine.ts';
import { judgeChanges, type Origin } from './changes.ts';
import { type Committed, forbiddenCommits, pardonStanding } from './commits.ts';
import type { Actor, Workspace } from './workspace.ts';

/** The guarded files and git's position at one moment. */
export interface Moment {
  snapshot: string;
  mark: GitMark;
  time: number;
}

export interface Finding {
  change: Observed;
  verdict: Verdict;
}

export interface Observation {
  after: Snapshot;
  /** The changes that no guard objects to. Those before `since` are the user's, and are left out. */
  changes: Observed[];
  /** Those that a guard objects to, and that git or a parallel call made. */
  excused: Observed[];
  findings: Finding[];
  /** The forbidden changes in commits and stashes. */
  committed: Committed[];
}

/** Only tests, protected paths and Belay's own files are ever put back. */
export const canBePutBack = ({ rule }: Verdict): boolean => /^(tests\/|self\/|paths\/protected)/.test(rule);

const isSwept = (verdict: Verdict): boolean =>
  canBePutBack(verdict) || verdict.rule.startsWith('secrets/') || verdict.decision === 'ask';

export const captureMoment = (workspace: Workspace, snapshot = takeSnapshot(workspace)): Moment => ({
  snapshot: snapshot.id,
  mark: markGit(workspace.project),
  time: Date.now(),
});

/** The guards' objection to each change, by path. */
function objections(
  workspace: Workspace,
  changes: readonly Change[],
  actor: Actor & Pick<Origin, 'lastCommit'>,
): Map<string, Verdict> {
  // A test that has grown past what can be read keeps nothing that can be shown.
  const judged = changes.map((change) =>
    change.after === UNKNOWN && typeof change.before === 'string' ? { ...change, after: '' } : change,
  );
  const verdicts = judgeChanges(workspace, judged, { ...actor, door: 'observed', via: 'shell' }).filter(isSwept);
  // Later entries win, so a verdict that puts the file back outranks one that only reports it.
  const ranked = [...verdicts.filter((verdict) => !canBePutBack(verdict)), ...verdicts.filter(canBePutBack).reverse()];
  return new Map(ranked.map((verdict) => [verdict.path ?? '', verdict]));
}

/** How long the hook after another call may take to record the user's answer. */
const CONSENT_WAIT_MS = 2000;

/** Whether another call, running beside this one, made the change with Belay's or the user's leave. */
function parallelWork({ project }: Workspace, actor: Actor, since: number): (change: Change) => boolean {
  const asked = openCalls(project)
    .filter(
      (call) => call.root === project.root && (call.sessionId !== actor.sessionId || call.agentId !== actor.agentId),
    )
    .flatMap((call) => call.asked);
  const putBack = listQuarantine(project).filter(({ time }) => Date.parse(time) >= since - 1000);
  const deadline = Date.now() + CONSENT_WAIT_MS;
  // An open prompt proves nothing, since one that was declined stays open too.
  const isAgreed = (path: string): boolean => {
    while ((consentFor(project, path)?.time ?? 0) < since) {
      if (!asked.includes(path) || Date.now() > deadline) return false;
      pause(20);
    }
    return true;
  };
  return ({ path, after }) =>
    isAgreed(path) ||
    (typeof after === 'string' && wasWrittenSince(project, path, after, since)) ||
    (after !== UNKNOWN && putBack.some((entry) => entry.path === path && entry.putBack === contentHash(after)));
}

/** Undefined where the moment's snapshot has been lost. `command` is the shell command that ran, if one did. */
export function observe(
  workspace: Workspace,
  moment: Moment,
  { since, command = '', ...actor }: Actor & { since: number; command?: string },
): Observation | undefined {
  const { project } = workspace;
  const before = loadSnapshot(project, moment.snapshot);
  if (!before) return undefined;
  const after = takeSnapshot(workspace, before);
  const changes = compareSnapshots(project, before, after).filter(({ time }) => time >= since);
  const { mark } = moment;
  const [firstMove] = movesSince(project, mark);
  const origin = { ...actor, lastCommit: firstMove?.from };
  const verdicts = objections(workspace, changes, origin);
  const hasMoved = firstMove !== undefined;
  if (hasMoved) pardonStanding(project, before);
  const committed = forbiddenCommits(project, { mark, before, after, command }, (change) => {
    const verdict = objections(workspace, [change], origin).get(change.path);
    return verdict && canBePutBack(verdict) ? verdict : undefined;
  });

  const objected = changes.filter(({ path }) => verdicts.has(path));
  const isParallel = objected.length > 0 && parallelWork(workspace, actor, moment.time);
  const suspects = objected.filter((change) => isParallel && !isParallel(change));
  const guilty = new Set(notFromGit(project, mark, suspects, command, committed));
  const findings = [...guilty].flatMap((change) => {
    const verdict = verdicts.get(change.path);
    return verdict ? [{ change, verdict }] : [];
  });
  if (hasMoved) pardonStanding(project, after, [...verdicts.keys()]);
  return {
    after,
    changes: changes.filter(({ path }) => !verdicts.has(path)),
    excused: objected.filter((change) => !guilty.has(change)),
    findings,
    committed,
  };
}
