import type { Guard } from './guard.ts';
import { verbOf } from './verdict.ts';

/** Only a direct write is predicted, so what reaches the other doors came from a tool, and stands. */
export const generatedGuard: Guard = (change, { batch, classes, door }) => {
  if (door !== 'predicted' || !classes.generated(change.path)) return undefined;
  // Moving or copying a generated file, as when a package moves, edits nothing.
  if (change.before === null && change.from && classes.generated(change.from)) return undefined;
  if (change.after === null && batch.some(({ from, path }) => from === change.path && classes.generated(path))) {
    return undefined;
  }
  // Deleting one is how people start afresh or change tools.
  const isDeletion = change.after === null;
  return {
    decision: isDeletion ? 'ask' : 'deny',
    rule: 'paths/generated',
    what: `${verbOf(change)} ${change.path} by hand ${isDeletion ? "needs the user's consent" : 'is refused'}.`,
    why: 'A tool generates this file, and a direct edit puts it out of step with its source.',
    instead: 'Change the source and run the tool that writes it, such as the package manager.',
    path: change.path,
    unlockable: true,
  };
};
