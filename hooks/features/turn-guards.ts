// The Stop gates of the guards themselves.
import { describeVerdict } from '../../src/guards/verdict.ts';
import { judgeChanges } from '../../src/judge/changes.ts';
import { plural } from '../../src/project/text.ts';
import type { TurnChange, TurnState } from '../../src/snapshot/turn.ts';
import { listQuarantine } from '../../src/state/quarantine.ts';
import type { GateResult, Session } from '../session.ts';

/** The other guards' files are swept after each call, and the task's gate looks at its scope. */
const COMPARED_AT_STOP = /^(suppressions|rules|phase)\//;

const MAX_LISTED = 5;

/** Suppressions, project rules and scope, in source files that a script changed. */
export function sourceGate(session: Session, { head }: TurnState, changes: readonly TurnChange[]): GateResult {
  const scripted = new Set(changes.flatMap((change) => (change.scripted ? change.path : [])));
  if (scripted.size === 0) return {};
  const origin = { ...session, door: 'observed', via: 'shell', lastCommit: head ?? null } as const;
  const verdicts = judgeChanges(session.workspace, changes, origin).filter(
    ({ rule, decision, path = '' }) => decision === 'deny' && COMPARED_AT_STOP.test(rule) && scripted.has(path),
  );
  if (verdicts.length === 0) return {};
  const listed = verdicts.slice(0, MAX_LISTED);
  const more = verdicts.length > MAX_LISTED ? [`And ${plural(verdicts.length - MAX_LISTED, 'more file')}.`] : [];
  return {
    refusal: [
      'This turn left changes that the guards refuse. Take them back before you finish.',
      ...listed.map(describeVerdict),
      ...more,
    ].join('\n'),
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
