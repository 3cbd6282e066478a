// A simple command: its assignments, its words, its redirections, and the program or function that it names.
import type { Assignment, Command, CompoundList, PipelineNode } from 'unbash';
import { HOLE, isKnown } from '../holes.ts';
import { LimitExceeded } from '../limits.ts';
import { markOpaque, type Shell, takeInput } from '../shell.ts';
import { assign, load, lookUp } from '../variables.ts';
import { allowDiscreet } from './discreet-reads.ts';
import { isOnAnotherMachine } from './flow.ts';
import { redirected } from './redirects.ts';
import { joined, type Walk } from './walk.ts';
import type { Expander } from './words.ts';

/** Commands that put what a substitution reads into the environment, as in `export $(cat .env)`. */
const LOADERS = new Set(['export', 'env', 'eval', 'source', '.']);

function runAssignment(shell: Shell, expander: Expander, { name, value, append, index }: Assignment): void {
  const old = append ? (lookUp(shell, name) ?? []) : [];
  if (index) expander.text(index);
  if (value.type === 'ArrayValue') {
    shell.variables.set(name, [...old, ...value.elements.flatMap((word) => expander.fields(word))]);
    return;
  }
  const text = joined([old[0] ?? '', expander.text(value)]);
  assign(shell, name, index ? HOLE : text);
}

function expandArguments(shell: Shell, expander: Expander, { name, args }: Command): string[] {
  const { effects } = shell.trace;
  const start = effects.length;
  const words = [...(name ? [name] : []), ...args].flatMap((arg) => {
    if (arg.type === 'Word') return expander.fields(arg);
    runAssignment(shell, expander, arg);
    return arg.name;
  });
  if (LOADERS.has(words[0] ?? '') && args.every(({ type }) => type === 'Word')) {
    for (const effect of effects.splice(start)) {
      if (effect.kind === 'read' && isKnown(effect.file)) load(shell, effect.file);
      else effects.push(effect);
    }
  }
  return words;
}

/** Only what may destroy work is judged where a failed `cd` really leaves the shell, since that cannot be undone. */
function placeOf(shell: Shell, name: string): Shell {
  if (!shell.strandedIn) return shell;
  const mayDestroy = name === 'rm' || (/^(sudo|find|git)$/.test(name) && !isOnAnotherMachine(shell));
  return mayDestroy ? { ...shell, cwd: shell.strandedIn } : shell;
}

export function runCommand(walk: Walk, shell: Shell, command: Command): string {
  const here = placeOf(shell, command.name?.value ?? '');
  const words = expandArguments(here, walk.expander(here), command);
  const assignments = command.prefix.filter((item) => item.type === 'Assignment');
  const outer = assignments.map(({ name }) => [name, shell.variables.get(name)] as const);
  for (const assignment of assignments) runAssignment(shell, walk.expander(shell), assignment);

  const count = shell.trace.effects.length;
  here.command = words;
  shell.succeeded = undefined;
  const output = redirected(here, walk.expander(here), command.redirects, () => {
    if (words.length === 0) return command.redirects.some(({ operator }) => operator === '<') ? takeInput(here) : '';
    const body = shell.functions.get(words[0] ?? '');
    return body ? callFunction(walk, shell, words, body) : shell.trace.runProgram(here, words);
  });
  allowDiscreet(here, command, count);
  for (const [name, values] of words.length > 0 ? outer : []) {
    if (values) shell.variables.set(name, values);
    else shell.variables.delete(name);
  }
  return output;
}

function callFunction(
  walk: Walk,
  shell: Shell,
  [name = '', ...args]: string[],
  body: PipelineNode | CompoundList,
): string {
  const definition = shell.functions.get(name);
  markOpaque(shell);
  const outer = lookUp(shell, '@') ?? [];
  // A function that calls itself is followed once.
  shell.functions.delete(name);
  shell.variables.set('@', args);
  const count = shell.trace.effects.length;
  const { loop } = shell;
  // A function cannot leave its caller's loop.
  shell.loop &&= 'once';
  const output = walk.run(shell, body);
  shell.loop = loop;
  const calls = shell.trace.effects.slice(count);
  if (shell.trace.detaches && calls.length > 1 && calls.every(({ by }) => by.join(' ') === name))
    throw new LimitExceeded('starts copies of itself without end');
  shell.variables.set('@', outer);
  if (definition) shell.functions.set(name, definition);
  shell.succeeded = undefined;
  return output;
}
