import { basename } from 'node:path';
import type { Change, Context, Guard, Verdict } from './guard.ts';
import { verbOf } from './verdict.ts';

const EXAMPLE_ENDINGS = ['example', 'sample', 'template', 'dist'];

/** Where the example of a secret file may be: `.env.local.example` or `.env.example`, for `.env.local`. */
export function examplesOf(path: string): string[] {
  const stems = new Set([path, path.replace(/(\.env)\.[^/]+$/, '$1')]);
  return [...stems].flatMap((stem) => EXAMPLE_ENDINGS.map((ending) => `${stem}.${ending}`));
}

function hasKnownSource({ path, from }: Change, { classes, exists }: Context): boolean {
  const isExample = (source: string): boolean => EXAMPLE_ENDINGS.some((ending) => source.includes(ending));
  if (!from) return examplesOf(path).some((example) => exists(example));
  // A secret under its own name is how a worktree or a package gets its settings.
  return classes.secret(from) ? basename(from) === basename(path) : isExample(from);
}

export const secretsGuard: Guard = (change, context) => {
  const { path, before, after } = change;
  if (!context.classes.secret(path)) return undefined;
  const verdict = {
    path,
    unlockable: true,
    why: 'The policy lists it as a secret, which is neither read nor changed.',
  };
  if (context.door === 'committed') {
    if (after === null) return undefined;
    return {
      ...verdict,
      decision: 'deny',
      rule: 'secrets/committed',
      what: `${path} is committed.`,
      instead: 'Take it out of the branch, and replace the credentials that it held.',
    };
  }
  if (before === null) {
    if (context.door === 'observed' || hasKnownSource(change, context)) return undefined;
    return {
      ...verdict,
      decision: 'ask',
      rule: 'secrets/create',
      what: `Creating ${path} needs the user's consent.`,
      instead: 'Put the names in an example file, and let the user fill in the values.',
    };
  }
  return {
    ...verdict,
    decision: 'deny',
    rule: 'secrets/change',
    what: `${verbOf(change)} ${path} is refused.`,
    instead: 'Tell the user which setting to add or change, and keep the example file up to date.',
  };
};

export const secretRead = (path: string): Verdict => ({
  decision: 'deny',
  rule: 'secrets/read',
  what: `Reading ${path} is refused.`,
  why: 'The policy lists it as a secret, and its values must stay out of the conversation.',
  instead: 'Read its example file for the names, or run the program that loads it.',
  path,
  unlockable: true,
});
