import { type CommandGuard, quoted, USER_CAN_RUN_IT } from './guard.ts';

export const pushesGuard: CommandGuard = (effect, { policy, isDefaultBranch, placeOf }) => {
  if (effect.kind !== 'push' || (effect.folder && placeOf(effect.folder) === 'scratch')) return undefined;
  if (effect.deletes) {
    return {
      decision: 'deny',
      rule: 'commands/delete-remote',
      what: `${quoted(effect)} is refused: it deletes from the remote.`,
      why: 'Other people may have work there that this clone does not.',
      instead: `Leave it in place. ${USER_CAN_RUN_IT}`,
    };
  }
  const isDefault = (): boolean => effect.branches.some((branch) => isDefaultBranch(effect.cwd, branch));
  if (effect.force) {
    const asks = effect.force === 'with-lease' && !isDefault();
    return {
      decision: asks ? 'ask' : 'deny',
      rule: 'commands/force-push',
      what: `${quoted(effect)} ${asks ? "needs the user's consent" : 'is refused'}: it overwrites the remote's history.`,
      why: 'Commits that are only on the remote would be lost.',
      instead: `Pull and push a new commit on top. ${USER_CAN_RUN_IT}`,
    };
  }
  const isCautious = policy.commands.git === 'cautious';
  if (!isCautious && !isDefault()) return undefined;
  return {
    decision: 'ask',
    rule: 'commands/push',
    what: `${quoted(effect)} needs the user's consent.`,
    why: isCautious
      ? 'The policy has `commands.git: cautious`, which asks before a push.'
      : 'It pushes the default branch.',
    instead: 'If they decline, leave the commits local and say so.',
  };
};
