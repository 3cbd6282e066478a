// A script of the agent's may not do all that it says, so only what no sweep could undo is judged beforehand.
import type { CommandContext } from '../guards/commands/guard.ts';
import { judgeEffect } from '../guards/commands/index.ts';
import type { Verdict } from '../guards/guard.ts';
import { ownPart } from '../policy/classes.ts';
import { locate } from '../project/locate.ts';
import type { Outcome } from '../shell/analyze.ts';
import type { Effect } from '../shell/effects.ts';
import { isKnown } from '../shell/holes.ts';
import type { ShellCall } from './command-call.ts';
import { commandContext } from './command-facts.ts';
import { writesOf } from './command-writes.ts';
import { judgeWrites, type Write } from './files.ts';
import type { Workspace } from './workspace.ts';

function isGrave(effect: Effect, { placeOf }: CommandContext): boolean {
  if (effect.kind === 'delete') return isKnown(effect.path) && /^(vital|root)$/.test(placeOf(effect.path));
  const isPlaced = !('cwd' in effect) || isKnown(effect.cwd);
  return isPlaced && /^(discard|drop-stash|push|erase-history|erase-disk|belay|run-hook)$/.test(effect.kind);
}

/** What was aimed at Belay is refused. The rest may stand in a branch that is not taken, and asks. */
function inDoubt(verdict: Verdict): Verdict {
  const what = `In a script that this command runs: ${verdict.what}`;
  if (verdict.rule.startsWith('self/')) return { ...verdict, what };
  return { ...verdict, decision: 'ask', what: what.replace(' is refused: it', '') };
}

export function judgeAtWorst(workspace: Workspace, call: ShellCall, outcome: Outcome): Verdict[] {
  const context = commandContext(workspace, call, outcome.disk);
  const endsTheSweep = ({ file, after }: Write): boolean => {
    const path = locate(workspace.project, file, { follow: false })?.path ?? '';
    return /^(runtime|state)$/.test(ownPart(path) ?? '') || (path === '.git' && after === null);
  };
  return [
    ...outcome.effects.filter((effect) => isGrave(effect, context)).flatMap((effect) => judgeEffect(effect, context)),
    ...judgeWrites(workspace, writesOf(workspace, call, outcome).filter(endsTheSweep), { ...call, via: 'shell' }),
  ]
    .filter(({ decision }) => decision === 'deny')
    .map(inDoubt);
}
