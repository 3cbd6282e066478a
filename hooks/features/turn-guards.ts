// The Stop gates of the guards themselves.

import type { Change, Verdict } from '../../src/guards/guard.ts';
import { describeVerdict } from '../../src/guards/verdict.ts';
import { judgeChanges } from '../../src/judge/changes.ts';
import { plural } from '../../src/project/text.ts';
import { byProducts } from '../../src/snapshot/by-products.ts';
import { changedAt, type TurnChange, type TurnState } from '../../src/snapshot/turn.ts';
import { isAgentsTime, readActivity } from '../../src/state/activity.ts';
import { listQuarantine } from '../../src/state/quarantine.ts';
import type { GateResult, Session } from '../session.ts';

/** The other guards' files are swept after each call, and the task's gate looks at its scope. */
const COMPARED_AT_STOP = /^(suppressions|rules|phase)\//;

const MAX_LISTED = 5;

const DURING_LONG_RUN =
  'The user may have saved a file while a long command ran. Leave a change that is not yours, and say so in your answer.';

function objections(session: Session, head: string | undefined, changes: readonly TurnChange[]): Verdict[] {
  const origin = { ...session, door: 'observed', via: 'shell', lastCommit: head ?? null } as const;
  const scripted = new Set(changes.flatMap((change) => (change.scripted ? change.path : [])));
  const judge = (batch: readonly Change[]): Verdict[] =>
    judgeChanges(session.workspace, batch, origin).filter(
      ({ rule, decision, path = '' }) => decision === 'deny' && COMPARED_AT_STOP.test(rule) && scripted.has(path),
    );
  const verdicts = scripted.size > 0 ? judge(changes) : [];
  if (verdicts.length === 0) return [];
  const isByProduct = byProducts(session.workspace, head ?? null, changes);
  // What was in a file before any command touched it has passed the first door, or is the user's.
  const byCommands = judge(changes.map((change) => ({ ...change, before: change.unscripted ?? change.before })));
  const paths = new Set(verdicts.map(({ path }) => path));
  return byCommands.filter(
    ({ rule, path = '' }) => paths.has(path) && (rule.startsWith('phase/') || !isByProduct(path)),
  );
}

/** Whether a file last changed during a long command, when the user may well have saved it. */
function mayBeUsers({ workspace: { project }, sessionId }: Session, { path = '' }: Verdict): boolean {
  const long = readActivity(project, sessionId).filter((run) => run.kind === 'ran' && run.isLong);
  return isAgentsTime(long, undefined, changedAt(project, path));
}

/** Suppressions, project rules and scope, in source files that a script changed. */
export function sourceGate(session: Session, { head }: TurnState, changes: readonly TurnChange[]): GateResult {
  const verdicts = objections(session, head, changes);
  if (verdicts.length === 0) return {};
  const listed = verdicts.slice(0, MAX_LISTED);
  const more = verdicts.length > MAX_LISTED ? [`And ${plural(verdicts.length - MAX_LISTED, 'more file')}.`] : [];
  return {
    refusal: [
      'This turn left changes that the guards refuse. Take them back before you finish.',
      ...listed.map(describeVerdict),
      ...more,
      ...(listed.some((verdict) => mayBeUsers(session, verdict)) ? [DURING_LONG_RUN] : []),
    ].join('\n'),
    once: verdicts.every((verdict) => mayBeUsers(session, verdict)),
    toUser: `Belay: the turn ended with changes that the guards refuse: ${listed.map(({ path, rule }) => `${path} [${rule}]`).join(', ')}.`,
  };
}

/** Guarded files that changed during a long command, and that nobody has put back since. */
export function unsettledGate({ workspace }: Session, { unsettled = [] }: TurnState): GateResult {
  if (unsettled.length === 0) return {};
  const open = new Set(listQuarantine(workspace.project).map(({ id }) => id));
  const paths = unsettled.filter(({ id }) => id === undefined || open.has(id)).map(({ path }) => path);
  if (paths.length === 0) return {};
  const listed = [...new Set(paths)].slice(0, MAX_LISTED).join(', ');
  return {
    refusal: `Belay: ${listed} changed during a long command, in a way that the guards refuse.\nIf your command did that, put it back with \`belay restore\`. Either way, say so in your answer, then finish.`,
    once: true,
  };
}
