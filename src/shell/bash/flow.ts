// Branches and loops. A branch that may run is taken to run, and a loop of unknown length runs once.
import { sep } from 'node:path';
import type { AndOr, Case, CompoundList, For, If, PipelineNode, Select, While } from 'unbash';
import { globRegExp } from '../glob.ts';
import { derivedFrom, HOLE, isKnown, UNORDERED } from '../holes.ts';
import { markOpaque, retract, type Shell, subshell } from '../shell.ts';
import { assign, lookUp } from '../variables.ts';
import { joined, type Walk } from './walk.ts';

/** Runs what may or may not run. A variable that it changes then has one of two values, and so is unknown. */
export function maybe(shell: Shell, work: () => string): string {
  const before = subshell(shell).variables;
  const output = work();
  for (const [name, values] of before) {
    const now = shell.variables.get(name) ?? [];
    if (now === values || now.join('\n') === values.join('\n')) continue;
    shell.variables.set(name, [derivedFrom(values.concat(now).join(''))]);
    markOpaque(shell);
  }
  shell.succeeded = undefined;
  return output && HOLE + output;
}

/** A command is taken to succeed, so what follows `&&` runs, and what follows `||` may. */
export function runAndOr(walk: Walk, shell: Shell, { commands, operators }: AndOr): string {
  const outside = shell.strandedIn;
  const { trace } = shell;
  const count = trace.effects.length;
  const unreached: string[] = [];
  let mayFail = false;
  const outputs = commands.map((command, index) => {
    if (index === 0) return walk.run(shell, command);
    const { succeeded, strandedIn, cwd } = shell;
    mayFail = operators[index - 1] === '&&' && (mayFail || trace.mayFail);
    if (index === 1 && operators[0] === '&&' && !outside && isOnAnotherMachine(shell)) unreached.push(cwd + sep);
    // After `cd x &&` or `cd x ||`, the script has seen to the case that x is missing.
    shell.strandedIn = outside;
    if (succeeded !== undefined) return succeeded === (operators[index - 1] === '&&') ? walk.run(shell, command) : '';
    if (operators[index - 1] === '&&') return assumingSuccess(walk, shell, command);
    const start = strandedIn === outside ? cwd : (strandedIn ?? cwd);
    shell.cwd = start;
    const output = maybe(shell, () => walk.run(shell, command));
    if (shell.cwd === start) shell.cwd = cwd;
    return output;
  });
  trace.mayFail ||= mayFail;
  for (const folder of unreached)
    retract(shell, count, (effect) => effect.kind === 'delete' && effect.path.startsWith(folder));
  return joined(outputs);
}

/** After `cd /testbed/x`, where not even `/testbed` exists, what `&&` leads to deletes nothing there. */
export function isOnAnotherMachine({ cwd, strandedIn, trace }: Shell): boolean {
  return strandedIn !== undefined && !trace.disk.kindOf(cwd.split(sep).slice(0, 2).join(sep));
}

function assumingSuccess(walk: Walk, shell: Shell, command: PipelineNode): string {
  // A variable that may have kept an earlier value is no proof of what it is used for.
  const assigns = command.type === 'Command' && !command.name ? command.prefix : [];
  if (assigns.some((item) => item.type === 'Assignment' && shell.variables.has(item.name))) markOpaque(shell);
  const output = walk.run(shell, command);
  shell.succeeded = undefined;
  return output;
}

export function runIf(walk: Walk, shell: Shell, node: If): string {
  const outputs: string[] = [];
  let isCertain = true;
  let { cwd: start } = shell;
  const take = (body: CompoundList): string =>
    isCertain ? walk.run(shell, body) : maybe(shell, () => walk.run(shell, body));
  for (const { clause, then } of [node, ...node.elif]) {
    outputs.push(walk.run(shell, clause));
    const { succeeded } = shell;
    start = shell.cwd;
    shell.strandedIn = undefined;
    isCertain &&= succeeded !== undefined;
    if (succeeded !== false) outputs.push(take(then));
    if (succeeded) return joined(outputs);
  }
  shell.succeeded = undefined;
  if (!node.else) return joined(outputs);
  shell.cwd = start;
  return joined([...outputs, take(node.else)]);
}

/** A script that picks its job by its first argument does that job only. Of any other choice, each arm may run. */
export function runCase(walk: Walk, shell: Shell, { word, items }: Case): string {
  const expander = walk.expander(shell);
  const value = expander.text(word);
  const patterns = items.map(({ pattern }) => pattern.map((each) => expander.text(each)));
  const isSettled = /^"?\$\{?1\b/.test(word.text) && isKnown(value + patterns.join());
  const first = patterns.findIndex((globs) => globs.some((glob) => globRegExp(glob).test(value)));
  const arms = items.filter((_, at) => !isSettled || at === first);
  return joined(arms.map(({ body }) => maybe(shell, () => walk.run(shell, body))));
}

export function runFor(walk: Walk, shell: Shell, { name, wordlist, body }: For | Select): string {
  const values = wordlist?.flatMap((word) => walk.expander(shell).fields(word)) ?? lookUp(shell, '@') ?? [HOLE];
  const outputs = values.map((value) => {
    assign(shell, name.value, value);
    return walk.run(shell, body);
  });
  shell.succeeded = undefined;
  return joined(outputs);
}

/** A loop that reads its input runs once for each line, and any other loop once. */
export function runWhile(walk: Walk, shell: Shell, { clause, body }: While): string {
  if (shell.input.text === UNORDERED) return walk.run(shell, clause); // A listing that is known to be empty.
  const outputs: string[] = [];
  for (let isReading = true; isReading; ) {
    const unread = shell.input.text.length;
    outputs.push(walk.run(shell, clause));
    isReading = shell.input.text.length < unread;
    if (isReading) outputs.push(walk.run(shell, body));
    else if (outputs.length === 1) outputs.push(maybe(shell, () => walk.run(shell, body)));
  }
  shell.succeeded = undefined;
  return joined(outputs);
}
