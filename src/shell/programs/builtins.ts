import { join, resolve } from 'node:path';
import { expose, pathOf, peek } from '../access.ts';
import { test } from '../conditions.ts';
import { asLines, derivedFrom, HOLE, inAnyOrder, isKnown, LOADED, RANDOM, UNORDERED } from '../holes.ts';
import { parseOptions } from '../options.ts';
import { markChanged, markMayFail, markOpaque, type Shell, spend, subshell, takeInput } from '../shell.ts';
import { assign, assignWord, load, lookUp, valueOfVariable } from '../variables.ts';
import type { Program, Table } from './program.ts';

function enter(shell: Shell, word: string): string {
  // Unlike a program, `cd ..` goes back the way that it came.
  const isClimb = word.startsWith('..') && isKnown(shell.cwd + word);
  const folder = isClimb ? resolve(shell.cwd, word) : pathOf(shell, word);
  const isMissing = isKnown(folder) && !shell.trace.opaque && !shell.trace.disk.kindOf(folder);
  shell.strandedIn = isMissing ? (shell.strandedIn ?? shell.cwd) : undefined;
  if (isMissing) markMayFail(shell);
  shell.variables.set('OLDPWD', [shell.cwd]);
  shell.cwd = folder;
  shell.succeeded = shell.trace.disk.kindOf(folder) === 'folder' || undefined;
  return '';
}

const cd: Program = (shell, args) => {
  const [word = valueOfVariable(shell, 'HOME')] = parseOptions(args).operands;
  return enter(shell, word === '-' ? valueOfVariable(shell, 'OLDPWD') : word);
};

/** What a listing of the environment prints. */
export const environment = ({ variables }: Shell): string =>
  asLines([HOLE, ...[...variables].flatMap(([name, [value]]) => (value?.includes(LOADED) ? `${name}=${LOADED}` : []))]);

const declare: Program = (shell, args) => {
  const options = parseOptions(args);
  if (options.has('n')) markOpaque(shell);
  for (const word of options.operands) assignWord(shell, word);
  if (options.operands.length === 0) return environment(shell);
  return options.has('p') ? derivedFrom(options.operands.map((name) => valueOfVariable(shell, name)).join('')) : '';
};

const readLine: Program = (shell, args) => {
  const options = parseOptions(args, 'a= d= n= N= p= t= u=');
  const given = takeInput(shell);
  const text = inAnyOrder(given);
  // A listing stands for names with any separator between them. Other text has only the one that `-d` names.
  const isListing = text !== given;
  const end = options.has('d') && !isListing ? -1 : text.indexOf('\n');
  const line = end < 0 ? text : text.slice(0, end);
  const rest = end < 0 ? '' : text.slice(end + 1);
  shell.input.text = rest && isListing ? rest + UNORDERED : rest;
  spend(shell, rest.length / 5000);
  const names = [...options.values('a'), ...options.operands];
  const isWhole = names.length <= 1 && text !== '' && !options.has('a', 'n', 'N', 'u') && !options.value('d');
  const value = shell.variables.get('IFS')?.[0] === '' ? line : line.trim();
  for (const name of names.length > 0 ? names : ['REPLY']) assign(shell, name, isWhole ? value : derivedFrom(line));
  if (names.length > 1 && shell.variables.get('IFS')?.[0] === '=') assign(shell, names[0] ?? '', HOLE);
  return '';
};

/** Set by `set -x` and `set -v`, which print all that is sourced. No script can name this variable. */
export const TRACING = '-x';

/** Set by `set -e` and `set -o pipefail`, after which any failure may be the whole command's. */
export const STRICT = '-e';

const source: Program = (shell, [word = '']) => {
  const { disk, pipes } = shell.trace;
  const path = pathOf(shell, word);
  const script = word === '/dev/stdin' ? peek(shell, word) : (pipes.get(word) ?? disk.writtenText(path));
  markOpaque(shell);
  if (script !== undefined) return shell.trace.runScript(shell, script, 'bash');
  if (shell.variables.has(TRACING)) expose(shell, word);
  if (disk.kindOf(path) === 'file') load(shell, disk.origin(path));
  return '';
};

const mktemp: Program = (shell, args) => {
  const options = parseOptions(args, 'd|directory p= tmpdir? suffix= u|dry-run');
  const [template] = options.operands;
  const isInTemp = template === undefined || options.has('t', 'tmpdir');
  const folder = options.value('p') || options.value('tmpdir') || (isInTemp ? valueOfVariable(shell, 'TMPDIR') : '');
  const name = `${(template ?? 'tmp.').replace(/X{3,}/, '')}${RANDOM}${shell.trace.effects.length}`;
  const word = join(folder, name + (options.value('suffix') ?? ''));
  const path = pathOf(shell, word);
  markChanged(shell);
  if (!isKnown(path)) return HOLE;
  if (options.has('d')) shell.trace.disk.makeFolder(path);
  else shell.trace.disk.write(path, { text: '' });
  return `${word}\n`;
};

/** Only a certain jump is followed, so what comes after one is no proof of what runs. */
const jump: Program = (shell, [levels = '1']) => {
  const { command, loop, trace } = shell;
  const [name] = command;
  // The rest of a round is left out whether this `continue` is reached or an earlier jump was taken.
  const isCertain = name === 'continue' || (name === 'break' && !trace.mayHaveJumped);
  if (isCertain && loop === 'each-round' && levels === '1') shell.jump = name;
  trace.mayHaveJumped = true;
  markOpaque(shell);
  return '';
};

export const BUILTINS: Table = {
  ': true false wait sleep umask ulimit': () => '',
  exit: (shell) => {
    if (shell.loop !== 'once' && !shell.trace.mayHaveJumped) shell.jump = 'exit';
    return '';
  },
  'return break continue': jump,
  'cd chdir': cd,
  pushd: (shell, args) => {
    shell.folderStack.push(shell.cwd);
    return enter(shell, parseOptions(args).operands[0] ?? HOLE) + HOLE;
  },
  popd: (shell) => enter(shell, shell.folderStack.pop() ?? shell.cwd) + HOLE,
  pwd: (shell) => `${shell.cwd}\n`,
  test,
  '[': (shell, args) => test(shell, args.slice(0, -1)),
  'export declare typeset local readonly': declare,
  unset: (shell, args) => {
    for (const name of parseOptions(args).operands) shell.variables.set(name, []);
    return '';
  },
  set: (shell, args) => {
    const options = parseOptions(args, 'o=');
    if (options.separator !== undefined) shell.variables.set('@', options.operands);
    if (options.has('e') || options.values('o').some((name) => /errexit|pipefail/.test(name)))
      shell.variables.set(STRICT, []);
    if (options.has('x', 'v')) shell.variables.set(TRACING, []);
    else if (args.includes('+x')) shell.variables.delete(TRACING);
    return args.length === 0 ? environment(shell) : '';
  },
  shift: (shell, [count = '1']) => {
    shell.variables.set('@', lookUp(shell, '@')?.slice(Number(count)) ?? [HOLE]);
    return '';
  },
  printenv: (shell, args) =>
    args.length === 0 ? environment(shell) : args.map((name) => `${valueOfVariable(shell, name)}\n`).join(''),
  read: readLine,
  'mapfile readarray': (shell, args) => {
    const [name = 'MAPFILE'] = parseOptions(args, 'd= n= O= s= u=').operands;
    markOpaque(shell);
    shell.variables.set(name, inAnyOrder(takeInput(shell)).split('\n').filter(Boolean));
    return '';
  },
  eval: (shell, args) => shell.trace.runScript(shell, args.join(' '), 'bash'),
  'source .': source,
  trap: (shell, args) => {
    const [action = '', ...signals] = parseOptions(args).operands;
    const run = (): string => shell.trace.runScript(subshell(shell), action, 'bash');
    if (signals.length > 0 && action !== '-') shell.trace.traps.push(run);
    return '';
  },
  disown: (shell) => {
    shell.trace.detaches = true;
  },
  mktemp,
};
