// Loops. One of unknown length runs once.
import type { CompoundList, For, Select, While } from 'unbash';
import { HOLE, inAnyOrder, isCertain, UNORDERED } from '../holes.ts';
import type { Shell } from '../shell.ts';
import { assign, lookUp } from '../variables.ts';
import { maybe } from './flow.ts';
import { joined, type Walk } from './walk.ts';

/** `items` is the text that the loop goes through. */
function inLoop(shell: Shell, items: string, work: () => string): string {
  const outer = shell.loop;
  shell.loop = outer !== 'once' && isCertain(items) ? 'each-round' : 'once';
  const output = work();
  if (shell.jump === 'break') shell.jump = undefined;
  shell.loop = outer;
  shell.succeeded = undefined;
  return output;
}

function runRound(walk: Walk, shell: Shell, body: CompoundList, item: string): string {
  const { items = [] } = shell;
  shell.items = [...items, item];
  const output = walk.run(shell, body);
  shell.items = items;
  if (shell.jump === 'continue') shell.jump = undefined;
  return output;
}

export function runFor(walk: Walk, shell: Shell, { type, name, wordlist, body }: For | Select): string {
  const values = wordlist?.flatMap((word) => walk.expander(shell).fields(word)) ?? lookUp(shell, '@') ?? [HOLE];
  const round = (value: string): string => {
    if (shell.jump) return '';
    assign(shell, name.value, value);
    return runRound(walk, shell, body, value);
  };
  return inLoop(shell, type === 'For' ? values.join() : HOLE, () => joined(values.map(round)));
}

/** A loop that reads its input runs once for each line, and any other loop once. */
export function runWhile(walk: Walk, shell: Shell, { clause, body }: While): string {
  const { text } = shell.input;
  if (text === UNORDERED) return walk.run(shell, clause); // A listing that is known to be empty.
  return inLoop(shell, inAnyOrder(text) || HOLE, () => {
    const outputs: string[] = [];
    for (let isReading = true; isReading && !shell.jump; ) {
      const unread = shell.input.text;
      outputs.push(walk.run(shell, clause));
      isReading = shell.input.text.length < unread.length;
      if (isReading) outputs.push(runRound(walk, shell, body, unread.split('\n', 1).join()));
      else if (outputs.length === 1) outputs.push(runUnknownRounds(walk, shell, body));
    }
    return joined(outputs);
  });
}

export const runUnknownRounds = (walk: Walk, shell: Shell, body: CompoundList): string =>
  inLoop(shell, HOLE, () => maybe(shell, () => walk.run(shell, body)));
