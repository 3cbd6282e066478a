// Statements that hold script blocks: conditions, loops and filters. A block that may run is taken to run.
import { basename, dirname } from 'node:path';
import { derivedFrom, HOLE, inAnyOrder, isKnown, linesOf, UNORDERED } from '../holes.ts';
import type { Shell } from '../shell.ts';
import { assign } from '../variables.ts';
import { truthOf } from './operators.ts';
import type { Piece } from './tokens.ts';

const PATH_TEST = /^\s*(-not|!)?\s*\(?(Test-Path\s[^()]+)\)?\s*$/i;
const NAME_TEST = /^\s*\$_\.name +-(?:eq|like) +['"]([^'"$]+)['"](?!.*-or)/is;
/** Past this many steps in one loop, the items that are left are one unknown item. */
const MAX_LOOP_STEPS = 20_000;

export const runBlock = (shell: Shell, script: string): string => shell.trace.runScript(shell, script, 'powershell');

function forEach(shell: Shell, name: string, items: string, body: (item: string) => string): string {
  const lines = linesOf(inAnyOrder(items));
  const limit = shell.trace.steps + MAX_LOOP_STEPS;
  const outer = shell.variables.get('_');
  let output = '';
  for (const [at, line] of lines.entries()) {
    const isRest = shell.trace.steps > limit;
    const item = isRest ? `${derivedFrom(lines.slice(at).join())}/${HOLE}` : line;
    assign(shell, name, item);
    output += body(item);
    if (isRest) break;
  }
  if (outer) assign(shell, '_', ...outer);
  return items.endsWith(UNORDERED) && output ? output + UNORDERED : output;
}

/** One of `items` that may be left out. A path keeps its folder and name, which say if a secret or build output is meant. */
const perhaps = (item: string, items: string): string =>
  !isKnown(item) ? item : items.endsWith(UNORDERED) ? `${dirname(item)}/${HOLE}/${basename(item)}` : HOLE;

export const someOf = (shell: Shell, items: string): string =>
  forEach(shell, '_', items, (item) => `${perhaps(item, items)}\n`);

export function filter(shell: Shell, items: string, test: string): string {
  const [, name] = NAME_TEST.exec(test) ?? [];
  return forEach(shell, '_', items, (item) => {
    const holds = truthOf(runBlock(shell, test));
    if (holds !== undefined) return holds ? `${item}\n` : '';
    // In a tree that was not walked, the test says what is looked for.
    if (name && item.endsWith(`/${HOLE}`)) return `${item}/${name}\n`;
    return `${perhaps(item, items)}\n`;
  });
}

/** Whether an `if` is sure to be taken, or sure not to be. Other variables than a loop's item may hold a guess. */
function settle(shell: Shell, condition: string): boolean | undefined {
  const [, negation, test] = (condition.length < 1000 && PATH_TEST.exec(condition)) || [];
  shell.succeeded = undefined;
  const output = runBlock(shell, test ?? condition);
  if (test) return shell.succeeded === undefined ? undefined : shell.succeeded !== Boolean(negation);
  return /\$_|\.(\w*name|extension)\b/i.test(condition) ? truthOf(output) : undefined;
}

/** A statement that starts with a keyword, as its conditions and blocks. */
export function runControl(shell: Shell, keyword: string, pieces: readonly Piece[], input: string): string {
  const parts = pieces.filter(({ kind }) => kind === 'group' || kind === 'block');
  const [head, ...rest] = parts;
  const runAll = (some: readonly Piece[]): string =>
    some
      .map(({ kind, text }) => {
        const output = runBlock(shell, text);
        return kind === 'block' ? output : '';
      })
      .join('');
  if (/^(foreach|%)/.test(keyword)) {
    const [, name, list = ''] = (head?.kind === 'group' && /^\s*\$(\w+) +in\b(.*)/is.exec(head.text)) || [];
    if (name) return forEach(shell, name.toLowerCase(), runBlock(shell, list), () => runAll(rest));
    return forEach(shell, '_', input, () => (head ? runAll(parts) : runBlock(shell, `$_.${pieces[1]?.text}`)));
  }
  if (!head) return '';
  if (keyword === 'switch') return forEach(shell, '_', runBlock(shell, head.text), () => runAll(rest));
  if (keyword !== 'if') return runAll(parts);
  const holds = settle(shell, head.text);
  return runAll(rest.filter((_, at) => holds === undefined || holds === (at === 0)));
}
