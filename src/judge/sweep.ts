// The second door, second half: putting forbidden changes back, without ever fighting the user.
import { join } from 'node:path';
import { UNKNOWN, type Verdict } from '../guards/guard.ts';
import { ownPart, pathClasses } from '../policy/classes.ts';
import type { Policy } from '../policy/policy.ts';
import { messageOf } from '../project/errors.ts';
import { lstat } from '../project/files.ts';
import { POLICY } from '../project/layout.ts';
import type { Project } from '../project/project.ts';
import { appendLog } from '../state/log.ts';
import { holdPolicy } from '../state/overrides.ts';
import { contentHash, listQuarantine, quarantine, readVersion, writeVersion } from '../state/quarantine.ts';
import { adopt } from './adoption.ts';
import type { Committed } from './commits.ts';
import { canBePutBack, type Finding, type Moment, observe } from './observe.ts';
import type { Actor, Workspace } from './workspace.ts';

/** In a longer run the user may well have saved the file themselves. */
export const SHORT_RUN_MS = 10_000;
export const SLACK_MS = 1000;

/** Taken just before a call that may write. */
export interface Baseline extends Moment {
  /** The call is judged by the policy that it began under, whatever it does to the file. */
  policy: Policy;
  /** The paths that the command is seen to write, which are its doing however long it runs. */
  written: string[];
  installsBelay: boolean;
  detaches: boolean;
}

export interface Run extends Actor {
  /** When the call ended, and how long it ran. */
  end: number;
  duration: number;
  command?: string;
  /** The paths whose change the user agreed to. */
  approved: readonly string[];
}

export interface Outcome {
  /** `undone`: put back. `kept`: may be the user's. `reported`: never put back. `hidden`: only in a commit or stash. */
  fate: 'undone' | 'kept' | 'reported' | 'hidden';
  path: string;
  verdict: Verdict;
  /** The quarantine entry that holds the other version. */
  id?: string;
  /** A commit or stash that the call made holds the rejected version. */
  inGit?: boolean;
  /** Why it could not be put back. */
  problem?: string;
}

export const startOf = ({ time }: Moment, { end, duration }: Run): number => Math.max(time, end - duration - SLACK_MS);

/** A link or a file that has taken the place of one of the file's folders goes to quarantine. */
function clearWayTo(project: Project, path: string, rule: string): void {
  for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1)) {
    const folder = path.slice(0, end);
    if (lstat(join(project.root, folder))?.isDirectory() !== false) continue;
    quarantine(project, readVersion(join(project.root, folder)), { path: folder, rule, kind: 'rejected' });
    writeVersion(project, folder, null);
  }
}

function putBack(project: Project, { change, verdict }: Finding, commit: Committed | undefined): Outcome {
  const { path, earlier, before } = change;
  try {
    if (earlier === undefined || before === UNKNOWN) throw new Error('Belay has no copy of it.');
    if (earlier) clearWayTo(project, path, verdict.rule);
    const { id } = quarantine(project, readVersion(join(project.root, path)), {
      path,
      rule: verdict.rule,
      kind: 'rejected',
      inGit: commit?.inGit,
      step: commit?.step,
      putBack: contentHash(before),
    });
    writeVersion(project, path, earlier);
    return { fate: 'undone', path, verdict, id, inGit: commit !== undefined };
  } catch (error) {
    return { ...leave(project, { change, verdict }), problem: messageOf(error) };
  }
}

function leave(project: Project, { change: { path, earlier }, verdict }: Finding): Outcome {
  try {
    const entry = earlier !== undefined && quarantine(project, earlier, { path, rule: verdict.rule, kind: 'earlier' });
    return { fate: 'kept', path, verdict, id: entry ? entry.id : undefined };
  } catch {
    return { fate: 'kept', path, verdict }; // The disk is full. The finding must still be told.
  }
}

function remember(project: Project, { path, text, verdict, inGit, step }: Committed): Outcome {
  const version = text === null ? null : { bytes: Buffer.from(text), mode: 0o644, isLink: false };
  const { id } = quarantine(project, version, { path, rule: verdict.rule, kind: 'rejected', inGit, step });
  return { fate: 'hidden', path, verdict, id, inGit: true };
}

/** What an installation command or `belay restore` may have written, since `time`. */
const isBelaysWriting = (project: Project, path: string, time: number): boolean =>
  /^\.(claude|github)\//.test(path) ||
  listQuarantine(project).some(
    (entry) => entry.kind === 'replaced' && entry.path === path && Date.parse(entry.time) >= time,
  );

/** Compares the guarded files with the baseline, and acts. Undefined where the baseline has been lost. */
export function sweep(current: Workspace, baseline: Baseline, run: Run): Outcome[] | undefined {
  const workspace = { ...current, policy: baseline.policy, classes: pathClasses(baseline.policy) };
  const { project, lockdown } = workspace;
  const seen = observe(workspace, baseline, { ...run, since: startOf(baseline, run) });
  if (!seen) return undefined;

  const isUnattended = lockdown || !['', 'false', '0'].includes(process.env.CI ?? '');
  // Settings that switch the hooks off cannot wait for a later look: there would be none.
  const isAgents = (path: string): boolean =>
    isUnattended || run.duration < SHORT_RUN_MS || baseline.written.includes(path) || ownPart(path) === 'settings';
  const isRestored = (path: string): boolean => baseline.installsBelay && isBelaysWriting(project, path, baseline.time);
  const isApproved = (path: string): boolean => run.approved.includes(path) || isRestored(path);

  const findings = seen.findings.filter(({ change }) => !isApproved(change.path));
  const isCommitOf = ({ path, text }: Committed, { change }: Finding): boolean =>
    path === change.path && text === change.after;
  const hidden = seen.committed.filter(
    (commit) => !isApproved(commit.path) && !findings.some((finding) => isCommitOf(commit, finding)),
  );
  const outcomes = findings
    .map((finding): Outcome => {
      const { change, verdict } = finding;
      if (!canBePutBack(verdict)) return { fate: 'reported', path: change.path, verdict };
      const commit = seen.committed.find((one) => isCommitOf(one, finding));
      return isAgents(change.path) ? putBack(project, finding, commit) : leave(project, finding);
    })
    .concat(hidden.map((commit) => remember(project, commit)));
  if (outcomes.some(({ fate, path }) => fate === 'kept' && path === POLICY)) holdPolicy(project, baseline.policy);
  const written = seen.changes.filter(({ path }) => !isRestored(path));
  adopt(workspace, written, seen.excused, { ...run, mark: baseline.mark, isAgents });
  for (const { fate, path, verdict } of outcomes) {
    appendLog(project, { action: fate === 'undone' ? 'undone' : 'reported', rule: verdict.rule, subject: path });
  }
  return outcomes;
}
