import type { Change, Context, Verdict } from '../guards/guard.ts';
import { POLICY } from '../project/layout.ts';
import type { Project } from '../project/project.ts';
import { unmergedPaths } from '../snapshot/git-mark.ts';
import { ignoredPaths, isLitter } from '../snapshot/ignored.ts';
import { stashedText } from '../snapshot/stashed.ts';
import { latestSnapshot } from '../snapshot/store.ts';
import { guardedPart } from '../state/authorship.ts';
import { consentFor } from '../state/consents.ts';
import { isUnlocked } from '../state/overrides.ts';
import { listQuarantine, type Quarantined, quarantinedText } from '../state/quarantine.ts';
import { activeTask } from '../tasks/active.ts';
import { runGuards, withBatch, workingTree } from './context.ts';
import { looseTests } from './loose-tests.ts';
import type { Actor, Workspace } from './workspace.ts';

export interface Origin extends Actor, Pick<Context, 'door' | 'via'> {
  /** The last commit before the changes, where that may not be HEAD. Null where there was none. */
  lastCommit?: string | null;
}

/** The guards that concern the project's own work, and not build output or installed packages. */
const OF_TRACKED_WORK = /^(tests|suppressions|rules|phase|paths\/(ask|generated))/;

const once = <T>(compute: () => T): (() => T) => {
  let value: T | undefined;
  return () => (value ??= compute());
};

/** With no good policy to go by, only its repair is let through. */
export function brokenPolicy({ problem }: Workspace): Verdict | undefined {
  if (!problem || problem.lastGood) return undefined;
  return {
    decision: 'deny',
    rule: 'policy/invalid',
    what: 'Writes are refused while the policy is broken.',
    why: problem.message,
    instead: `Repair ${POLICY} with the Edit tool, which asks the user.`,
  };
}

/** Whether a verdict is void here. Each check may start git, so they run only once a guard has objected. */
function exceptions({ project, unlocks }: Workspace, origin: Origin): (verdict: Verdict) => boolean {
  const isIgnored = ignoredPaths(project);
  const isLoose = looseTests(project, origin, isIgnored);
  const unmerged = once(() => unmergedPaths(project));
  const watched = once(() => latestSnapshot(project)?.files ?? new Map());
  return (verdict) => {
    const { decision, rule, path, unlockable } = verdict;
    if (path === undefined || rule.startsWith('self/')) return false;
    if (unlockable && isUnlocked(unlocks, path)) return true;
    if (rule.startsWith('secrets/')) return false;
    const askedBefore = decision === 'ask' && rule.startsWith('tests/') && consentFor(project, path);
    if (askedBefore && askedBefore.sessionId === origin.sessionId) return true;
    if (isLoose(verdict)) return true;
    if (origin.door !== 'predicted') return false;
    const isOutput = OF_TRACKED_WORK.test(rule) && (path.split('/').some(isLitter) || isIgnored(path));
    return (isOutput && !watched().has(path)) || (!!unlockable && unmerged().includes(path));
  };
}

/** Taking back by hand a change that stayed after a long command could lose a save of the user's. A restore asks. */
function withWayBack(project: Project, verdicts: Verdict[], changes: readonly Change[]): Verdict[] {
  const entries = verdicts.length > 0 ? listQuarantine(project).filter(({ kind }) => kind === 'earlier') : [];
  return verdicts.map((verdict) => {
    const isGoal = (entry: Quarantined): boolean =>
      changes.some(({ path, after }) => path === entry.path && after === quarantinedText(project, entry));
    const id = entries.find((entry) => entry.path === verdict.path && isGoal(entry))?.id;
    return id ? { ...verdict, instead: `To take back the earlier change, run \`belay restore ${id}\`.` } : verdict;
  });
}

/** A test of the user's that has been stashed is not new when the agent writes it again. */
export const stashedTest = ({ project, classes }: Workspace, path: string, sessionId?: string): string | null =>
  classes.test(path) ? stashedText(project, path, sessionId) : null;

/** The guards' verdicts on changes in a working tree, less those that the user has lifted. */
export function judgeChanges(workspace: Workspace, batch: readonly Change[], origin: Origin): Verdict[] {
  const { project, policy, classes } = workspace;
  const changes = batch
    .filter(({ before, after }) => before !== after || typeof after === 'symbol')
    .map(
      (change): Change => ({
        ...change,
        before: change.before ?? stashedTest(workspace, change.path, origin.sessionId),
      }),
    );
  if (changes.length === 0) return [];
  const verdicts = runGuards({
    ...withBatch(workingTree(project, origin.lastCommit), changes),
    policy,
    classes,
    door: origin.door,
    via: origin.via,
    agentType: origin.agentType,
    inSubfolder: origin.inSubfolder,
    task: activeTask(project),
    guardedPart: ({ path, before }) =>
      typeof before === 'string' ? guardedPart(project, path, before, origin.sessionId) : null,
  });
  const isVoid = exceptions(workspace, origin);
  return withWayBack(
    project,
    verdicts.filter((verdict) => !isVoid(verdict)),
    changes,
  );
}

/** Where it matters what the agent itself added: tests, source files with tests inside, and files that ask. */
export const tracksAuthorship = ({ classes }: Workspace, { path }: Pick<Change, 'path'>): boolean =>
  (path.endsWith('.rs') || classes.test(path) || classes.ask(path)) && !classes.secret(path);
