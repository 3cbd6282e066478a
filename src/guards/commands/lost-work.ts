import type { Effect } from '../../shell/effects.ts';
import { isKnown } from '../../shell/holes.ts';
import type { Verdict } from '../guard.ts';
import { type CommandGuard, quoted, USER_CAN_RUN_IT } from './guard.ts';

const SHOWN_FILES = 3;

/** Naming the very files may be what the user asked for, so that asks; sweeping them up with others is refused. */
function losing(effect: Effect, files: readonly string[], isNamed: boolean): Verdict | undefined {
  if (files.length === 0) return undefined;
  const more = files.length > SHOWN_FILES ? ` and ${files.length - SHOWN_FILES} more` : '';
  return {
    decision: isNamed ? 'ask' : 'deny',
    rule: 'commands/lose-work',
    what: `${quoted(effect)} would discard uncommitted work in ${files.slice(0, SHOWN_FILES).join(', ')}${more}.`,
    why: 'This session did not make those changes, and git cannot bring them back.',
    instead: `Name only the files that you changed, or keep the rest with \`git stash -u\`. ${USER_CAN_RUN_IT}`,
    files: isNamed ? files : undefined,
  };
}

export const lostWorkGuard: CommandGuard = (effect, context) => {
  if (effect.kind === 'delete') {
    const isInProject = isKnown(effect.path) && context.placeOf(effect.path) === 'project';
    return isInProject ? losing(effect, context.workIn(effect.path), !effect.recursive) : undefined;
  }
  if (!('cwd' in effect) || context.placeOf(effect.cwd) === 'scratch') return undefined;
  if (effect.kind === 'discard') {
    const files = context.workMatching(effect.cwd, effect.pathspecs, effect.files);
    const isNamed = (file: string): boolean =>
      effect.pathspecs.some((word) => !isKnown(word) || `/${file}`.endsWith(`/${word.replace(/^(\.\.?\/)+/, '')}`));
    return losing(effect, files, files.every(isNamed));
  }
  if (effect.kind === 'drop-stash' && context.stashHoldsWork(effect.cwd, effect.stash)) {
    return {
      decision: effect.stash ? 'ask' : 'deny',
      rule: 'commands/lose-stash',
      what: `${quoted(effect)} would drop stashed work.`,
      why: 'Those changes are nowhere else.',
      instead: `Leave the stash, or bring it back with \`git stash pop\`. ${USER_CAN_RUN_IT}`,
    };
  }
  if (effect.kind === 'drop-branch' && context.branchHoldsWork(effect.cwd, effect.branch, effect.keeping)) {
    return {
      decision: 'ask',
      rule: 'commands/lose-branch',
      what: `${quoted(effect)} would drop commits that are on no other branch.`,
      why: 'They are neither merged nor pushed.',
      instead: 'Merge the branch first, or leave it.',
    };
  }
  return undefined;
};
