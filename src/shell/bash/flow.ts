// Branches. One that may run is taken to run.
import { sep } from 'node:path';
import type { AndOr, Case, CompoundList, If, PipelineNode, TestExpression } from 'unbash';
import { settles } from '../conditions.ts';
import { globRegExp } from '../glob.ts';
import { derivedFrom, HOLE } from '../holes.ts';
import { markOpaque, retract, type Shell, subshell } from '../shell.ts';
import { joined, type Walk } from './walk.ts';
import type { Expander } from './words.ts';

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
  shell.succeeded = shell.jump = undefined;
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
    if (shell.jump) return '';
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
  shell.succeeded = shell.jump = undefined;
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

export function runCase(walk: Walk, shell: Shell, { word, items }: Case): string {
  const expander = walk.expander(shell);
  const value = expander.text(word);
  const patterns = items.map(({ pattern }) => pattern.map((each) => expander.pattern(each)));
  const fallsThrough = items.some(({ terminator }) => terminator?.endsWith('&'));
  if (fallsThrough || !settles(shell, value, patterns.flat()))
    return joined(items.map(({ body }) => maybe(shell, () => walk.run(shell, body))));
  const arm = items.find((_, at) => patterns[at]?.some((pattern) => globRegExp(pattern).test(value)));
  shell.succeeded = undefined;
  return arm ? walk.run(shell, arm.body) : '';
}

/** `[[ … ]]`, in the words that `test` takes. Undefined where it is more than one condition. */
export function conditionOf(expander: Expander, node: TestExpression): string[] | undefined {
  if (node.type === 'TestUnary') return [node.operator, expander.text(node.operand)];
  if (node.type === 'TestBinary' && /^[=!]?=$/.test(node.operator))
    return [...(node.operator === '!=' ? ['!'] : []), expander.text(node.left), '~', expander.pattern(node.right)];
  const isNegated = node.type === 'TestNot' && node.negations.length === 1 && node.operand.type === 'TestUnary';
  return isNegated ? ['!', ...(conditionOf(expander, node.operand) ?? [])] : undefined;
}
