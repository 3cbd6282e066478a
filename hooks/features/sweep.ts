// The second door, for each working tree that a call may have changed.
import { DETACHED, watchBackground } from '../../src/judge/background.ts';
import { changesByReadOnlyAgent } from '../../src/judge/read-only.ts';
import { type Baseline, type Run, sweep } from '../../src/judge/sweep.ts';
import { reportSweep } from '../../src/judge/sweep-report.ts';
import { otherWorktrees } from '../../src/project/locate.ts';
import { movesSince } from '../../src/snapshot/git-mark.ts';
import { passagesSince } from '../../src/snapshot/git-steps.ts';
import { atBirth, isMadeSince } from '../../src/snapshot/new-worktree.ts';
import { dirtyPaths, extendTurn, readTurn } from '../../src/snapshot/turn.ts';
import { type Fields, fieldsOf, optionalText } from '../input.ts';
import { together } from '../reply.ts';
import { movedTo, type Notice, type Session, sceneOf } from '../session.ts';

const LOST_BASELINE = "Belay's record of the files before this command is gone, so its changes were not checked.";

/** The client's id for a command that goes on after its call has returned. */
function backgroundTask(event: Fields, { detaches }: Baseline): string | undefined {
  const response = fieldsOf(event.tool_response);
  const id =
    optionalText(response, 'backgroundTaskId') ?? (event.tool_name === 'Monitor' && optionalText(response, 'taskId'));
  const leftRunning =
    detaches || event.tool_name === 'Monitor' || fieldsOf(event.tool_input).run_in_background === true;
  return id || (leftRunning ? DETACHED : undefined);
}

/** Tells Stop what went into git. A commit can be merged in any worktree, so each one hears of those. */
function noteHistory(session: Session, { mark }: Baseline, command = ''): void {
  const { project } = session.workspace;
  const scene = sceneOf(session);
  const history = passagesSince(project, mark, command, () => readTurn(scene)?.mark.stashes ?? []);
  extendTurn(scene, { history, marksFiles: command.includes('update-index') });
  if (!history.some(({ way }) => way === 'committed')) return;
  for (const other of otherWorktrees(project)) extendTurn({ ...scene, project: other }, { history });
}

function sweepTree(session: Session, baseline: Baseline, run: Run): Notice {
  const outcomes = sweep(session.workspace, baseline, run);
  if (!outcomes) return { toModel: LOST_BASELINE, toUser: LOST_BASELINE };
  noteHistory(session, baseline, run.command);
  const unsettled = outcomes.filter(({ fate }) => fate === 'kept').map(({ path, id }) => ({ path, id }));
  extendTurn(sceneOf(session), { unsettled });
  return reportSweep(outcomes);
}

/** The session's tree comes last, since what was committed in a new worktree may have been merged into it. */
function sweepWithNewWorktrees(session: Session, baseline: Baseline, run: Run): Notice {
  const home = session.workspace.project;
  const others = /\bworktree\s+add\b/.test(run.command ?? '') ? otherWorktrees(home) : [];
  const notices: Notice[] = [];
  const carried: string[] = [];
  for (const project of others.filter((tree) => isMadeSince(tree, baseline.time))) {
    const tree = movedTo(session, project);
    const birth = atBirth(tree.workspace, home, baseline);
    if (!birth) continue;
    notices.push(sweepTree(tree, { ...baseline, ...birth }, run));
    carried.push(...birth.carried);
  }
  // A stash that is made here and popped there leaves no trace, but for the files that it has cleaned.
  const dirty = carried.length > 0 ? dirtyPaths(home) : [];
  const hasMoved = carried.length > 0 && movesSince(home, baseline.mark).some(({ from, to }) => from !== to);
  const stashed = hasMoved ? [] : carried.filter((path) => !dirty.includes(path));
  return together(...notices, sweepTree(session, baseline, { ...run, approved: [...run.approved, ...stashed] }));
}

export function afterSweptCall(session: Session, baseline: Baseline, run: Run, event: Fields): Notice {
  const swept = sweepWithNewWorktrees(session, baseline, run);
  watchBackground(session.workspace, session.sessionId, backgroundTask(event, baseline));
  return together(swept, changesByReadOnlyAgent(session.workspace, baseline, run));
}
