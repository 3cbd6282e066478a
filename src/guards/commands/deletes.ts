import { dirname, join, sep } from 'node:path';
import { isBuildOutput, isToolCache } from '../../shell/build-output.ts';
import { CACHE_FOLDER, firstHole, readable } from '../../shell/holes.ts';
import { type CommandContext, type CommandGuard, quoted, USER_CAN_RUN_IT } from './guard.ts';

/** Programs that the user installed, which no project's lock file brings back. */
const GLOBAL_PACKAGES = /[\\/](lib|npm)[\\/]node_modules[\\/]?\*?$/;

/** Whether the known start of a path confines it to somewhere that holds nothing of value. */
function isConfined(path: string, { placeOf }: CommandContext): boolean {
  const known = path.slice(0, firstHole(path));
  if (known.length < 2 || path.includes('..', known.length)) return false;
  const stem = known.replace(/[\\/]$/, '');
  return placeOf(stem === known ? `${stem}x` : stem) === 'scratch' || isBuildOutput(dirname(`${known}x`));
}

/** Whether deleting files one by one reaches the user's own outside the project: `rm ~/.bashrc`, `find ~ | xargs rm`. */
function reachesOutside(path: string, { placeOf, exists }: CommandContext): boolean {
  const hole = firstHole(path);
  if (hole < 0)
    return path.endsWith(`${sep}*`)
      ? placeOf(dirname(path)) === 'vital' && placeOf(path) === 'outside'
      : exists(path) && placeOf(path) === 'outside';
  const isAnyDepth = hole > 0 && /^[\\/].[\\/]/.test(path.slice(hole - 1));
  const folder = dirname(path.slice(0, hole + 1));
  return isAnyDepth && exists(folder) && placeOf(join(folder, 'x')) === 'outside';
}

export const deletesGuard: CommandGuard = (effect, context) => {
  if (effect.kind !== 'delete') return undefined;
  const { path } = effect;
  // Where the tool is missing its answer is empty, which is harmless only with nothing after it.
  const isRemade = (isBuildOutput(path) && !GLOBAL_PACKAGES.test(path)) || isToolCache(path) || path === CACHE_FOLDER;
  if (!effect.recursive) {
    if (isRemade || !reachesOutside(path, context)) return undefined;
    return {
      decision: 'ask',
      rule: 'commands/delete-outside',
      what: `${quoted(effect)} destroys files outside the project.`,
      why: 'This session did not make them, and nothing can bring them back.',
      instead: 'Delete only inside the project or a temporary folder.',
    };
  }
  if (firstHole(path) >= 0) {
    if (isRemade || isConfined(path, context)) return undefined;
    return {
      decision: 'ask',
      rule: 'commands/unresolved-delete',
      what: `${quoted(effect)} deletes a folder that cannot be told beforehand.`,
      why: 'If a variable or a substitution in its path is empty or wrong, something else is deleted for good.',
      instead: 'Print the path first, then delete it by its full name.',
    };
  }
  const place = context.placeOf(path);
  if (place === 'project' || place === 'scratch' || (place === 'outside' && isRemade)) return undefined;
  return {
    decision: 'deny',
    rule: 'commands/delete-outside',
    what: `${quoted(effect)} is refused: it deletes ${readable(path)}.`,
    why:
      place !== 'outside'
        ? 'That folder holds the project or the home folder.'
        : 'That is outside the project, where nothing can bring it back.',
    instead: `Delete only inside the project or a temporary folder. ${USER_CAN_RUN_IT}`,
  };
};
