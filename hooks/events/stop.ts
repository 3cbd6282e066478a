import { backgroundWatch, checkBackground } from '../../src/judge/background.ts';
import type { Baseline } from '../../src/judge/sweep.ts';
import { otherWorktrees } from '../../src/project/locate.ts';
import { pruneSnapshots } from '../../src/snapshot/store.ts';
import { endTurn, readTurn, saveTurn, type TurnState, turnChanges } from '../../src/snapshot/turn.ts';
import { closeCall, openCalls } from '../../src/state/calls.ts';
import { appendLog } from '../../src/state/log.ts';
import { taskGate } from '../features/tasks.ts';
import { sourceGate, unsettledGate } from '../features/turn-guards.ts';
import { typecheckGate } from '../features/typecheck.ts';
import { type Fields, fieldsOf } from '../input.ts';
import { type Reply, together } from '../reply.ts';
import { type GateResult, movedTo, type Session, sceneOf } from '../session.ts';

const MAX_REFUSALS = 3;

async function runGates(session: Session, state: TurnState): Promise<[name: string, GateResult][]> {
  const changes = turnChanges(sceneOf(session), state);
  const unsettled: [string, GateResult] = ['sweep', unsettledGate(session, state)];
  // Without git, what a command changed is not known.
  if (!changes || (changes.length === 0 && session.workspace.project.git)) return [unsettled];
  return [
    unsettled,
    ['guards', sourceGate(session, state, changes)],
    ['typecheck', await typecheckGate(session, { changes })],
    ['task', taskGate(session, { changes })],
  ];
}

function tidyUp({ workspace, sessionId }: Session): void {
  const { project } = workspace;
  const calls = openCalls<Baseline>(project);
  for (const { id } of calls.filter((call) => call.sessionId === sessionId)) closeCall(project, id);
  const inUse = [...calls.map(({ baseline }) => baseline), backgroundWatch(workspace, sessionId)];
  pruneSnapshots(
    project,
    inUse.flatMap((moment) => moment?.snapshot ?? []),
  );
}

/** The gates of one working tree. */
async function gateTurn(session: Session, turn: TurnState): Promise<Reply> {
  const scene = sceneOf(session);
  const gates = await runGates(session, turn);
  const refusing = gates.filter(
    ([name, { refusal, once }]) => refusal && !(once && turn.refusals.flat().includes(name)),
  );
  if (refusing.length > 0 && turn.refusals.length < MAX_REFUSALS) {
    saveTurn(scene, { ...turn, refusals: [...turn.refusals, refusing.map(([name]) => name)] });
    for (const [name] of refusing) appendLog(session.workspace.project, { action: 'refused', rule: `stop/${name}` });
    return { block: refusing.map(([, { refusal }]) => refusal).join('\n\n') };
  }
  endTurn(scene);
  tidyUp(session);
  const letGo = `Belay let the agent stop after ${MAX_REFUSALS} refusals. The work is not finished.`;
  return together(refusing.length > 0 ? { toUser: letGo } : {}, ...gates.map(([, { toUser }]) => ({ toUser })));
}

export async function stop(session: Session, event: Fields): Promise<Reply> {
  const { workspace, sessionId } = session;
  const tasks = (Array.isArray(event.background_tasks) ? event.background_tasks : []).map(fieldsOf);
  const background = { toUser: checkBackground(workspace, sessionId, (task) => !tasks.some(({ id }) => id === task)) };
  if (session.agentId !== undefined) return background;

  const waiting = tasks.some(({ type }) => /agent|workflow|teammate/.test(String(type)));
  const replies: Reply[] = [background];
  for (const tree of [session, ...otherWorktrees(workspace.project).map((project) => movedTo(session, project))]) {
    const turn = readTurn(sceneOf(tree));
    if (!turn || (turn.bySubagent && tree !== session)) continue;
    if (waiting) saveTurn(sceneOf(tree), { ...turn, waiting });
    else {
      const { block, ...notice } = await gateTurn(tree, turn);
      replies.push({
        ...notice,
        block: block && (tree === session ? block : `In ${tree.workspace.project.root}:\n${block}`),
      });
    }
  }
  return { ...together(...replies), block: replies.flatMap(({ block }) => block ?? []).join('\n\n') || undefined };
}
