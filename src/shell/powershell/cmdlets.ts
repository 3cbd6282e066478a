// The common cmdlets and their aliases, most of them in terms of the POSIX program that does the same.
import { basename, dirname } from 'node:path';
import { expose, exposeIfFile, kindOf, noteLoss, pathOf, release, write } from '../access.ts';
import { test } from '../conditions.ts';
import { globRegExp, hasGlob } from '../glob.ts';
import { asLines, DOWNLOADED, derivedFrom, HOLE, inAnyOrder, isKnown, linesOf, RANDOM, UNORDERED } from '../holes.ts';
import { environment } from '../programs/builtins.ts';
import { lookUpIn, type Table } from '../programs/program.ts';
import { emit, markOpaque, type Shell, subshell, takeInput } from '../shell.ts';
import { runBlock, someOf } from './blocks.ts';
import { type Argument, asPath, type Bound, bind, type Cmdlet } from './parameters.ts';
import { contentOf, SETTING, setEnvironment } from './secrets.ts';

const cmdlet = (parameters: string, run: Cmdlet['run']): Cmdlet => ({ parameters, run });
const discreet = (parameters: string, run: Cmdlet['run']): Cmdlet => ({ parameters, run, isDiscreet: true });
const onPath = (run: Cmdlet['run']): Cmdlet => cmdlet('path', run);
const isEnvironment = (word: string): boolean => /^env:/i.test(word);
const isEverything = (word: string): boolean => /(^|[\\/])\*(\.\*)?$/.test(word);

function posix({ shell, has }: Bound, ...words: string[]): string {
  return has('whatif') ? '' : shell.trace.runProgram(shell, words);
}

const pathIn = ({ shell, get }: Bound, name = 'path'): string => asPath(shell, get(name)[0] ?? '.');

const writing = (isAppending: boolean): Cmdlet =>
  cmdlet('path value | inputobject', ({ shell, has, get, paths }) => {
    const values = [...get('value'), ...get('inputobject')];
    const lines = values.length > 0 ? asLines(values) : takeInput(shell);
    const text = has('nonewline') ? lines.replace(/\n$/, '') : lines;
    const append = isAppending || has('append');
    for (const word of has('whatif') ? [] : paths()) {
      if (!append) noteLoss(shell, word, text);
      write(shell, word, text, { append });
    }
    return text;
  });

function listChildren(bound: Bound): string {
  const { shell, has, get } = bound;
  if (get('path').some(isEnvironment)) return environment(shell);
  const [names, excluded] = [[...get('filter'), ...get('include')], get('exclude')];
  const tests = [
    ...(has('recurse') ? [] : ['-maxdepth', '1']),
    ...(names.length > 0 ? ['(', ...names.flatMap((name) => ['-o', '-name', name]).slice(1), ')'] : []),
    ...excluded.flatMap((name) => ['!', '-name', name]),
    ...(has('file') ? ['-type', 'f'] : has('directory') ? ['-type', 'd'] : []),
  ];
  const list = (root: string): string => {
    const fits = (name: string): boolean => globRegExp(name, 'i').test(basename(root));
    const isFolder = kindOf(shell, root) === 'folder';
    const isWanted =
      (names.length === 0 || names.some(fits)) && !excluded.some(fits) && !has(isFolder ? 'file' : 'directory');
    // A folder that is named is listed by its content, and one that a wildcard matches as itself.
    if (isFolder && (!get('path').some(hasGlob) || (has('recurse') && !isWanted)))
      return posix(bound, 'find', root, '-mindepth', '1', ...tests);
    return isWanted || !isKnown(root) ? `${root}\n` : '';
  };
  return inAnyOrder((has('path') ? bound.paths() : ['.']).map(list).join('')) + UNORDERED;
}

function selectString({ shell, has, get, paths }: Bound): string {
  const { from = [] } = shell.input;
  const isOverFiles = has('path') || /^(get-(child)?item|gc?i|ls|dir)$/.test(from[0] ?? '');
  // `*` searches the folder, whose secrets are masked afterwards; it does not single them out.
  const isWholeFolder = has('path') ? get('path').every(isEverything) : from.some(isEverything);
  const texts = isOverFiles && !isWholeFolder ? paths().map((word) => contentOf(shell, word)) : [];
  const lines = someOf(shell, inAnyOrder(takeInput(shell)) + [...get('inputobject'), ...texts].join(''));
  return (!has('quiet') && lines) || HOLE;
}

const transferring = (...program: string[]): Cmdlet =>
  cmdlet('path destination', (bound) => posix(bound, ...program, '--', ...bound.paths(), pathIn(bound, 'destination')));

const cmdlets = (): Table<Cmdlet> => ({
  'get-content gc cat type': cmdlet('path | totalcount tail head first last', ({ shell, paths, has }) => {
    const text = paths()
      .map((word) => (isEnvironment(word) ? environment(shell) : contentOf(shell, word)))
      .join('');
    if (['totalcount', 'tail', 'head', 'first', 'last'].some(has)) return derivedFrom(text);
    return has('raw') && isKnown(text) ? `${text}\n` : text;
  }),
  'set-content sc out-file tee-object tee': writing(false),
  'add-content ac': writing(true),
  'clear-content clc': onPath((bound) => posix(bound, 'truncate', '-s', '0', '--', ...bound.paths())),
  'remove-item ri rm del erase rd rmdir': onPath((bound) => {
    const isNarrowed = ['include', 'filter', 'exclude'].some(bound.has);
    const words = isNarrowed ? linesOf(inAnyOrder(listChildren(bound))) : bound.paths();
    const files = words.filter((word) => !isEnvironment(word));
    return posix(bound, 'rm', bound.has('recurse') ? '-rf' : '-f', '--', ...files);
  }),
  'copy-item cpi cp copy': transferring('cp', '-r'),
  'move-item mi mv move': transferring('mv'),
  'rename-item rni ren': cmdlet('path newname', (bound) =>
    posix(bound, 'mv', '--', pathIn(bound), `${dirname(pathIn(bound))}/${bound.get('newname')[0]}`),
  ),
  'new-item ni': cmdlet('path | name itemtype type value', (bound) => {
    const { shell, get, has } = bound;
    const word = [pathIn(bound), ...get('name')].join('/');
    if (/^d/i.test([...get('itemtype'), ...get('type')].join(''))) posix(bound, 'mkdir', '--', word);
    else if (has('force') || !kindOf(shell, word)) write(shell, word, get('value').join('\n'));
    return `${word}\n`;
  }),
  'mkdir md': onPath((bound) => posix(bound, 'mkdir', '--', ...bound.paths()) + pathIn(bound)),
  'set-location sl cd chdir': onPath((bound) => posix(bound, 'cd', pathIn(bound))),
  'push-location pushd': onPath((bound) => posix(bound, 'pushd', pathIn(bound))),
  'pop-location popd': onPath((bound) => posix(bound, 'popd')),
  'get-location gl pwd': onPath(({ shell }) => `${shell.cwd}\n`),
  'get-childitem gci ls dir': cmdlet('path filter | depth', listChildren),
  'get-item gi resolve-path convert-path': onPath(({ shell, paths }) =>
    asLines(paths().map((word) => (isEnvironment(word) ? environment(shell) : pathOf(shell, word)))),
  ),
  'split-path': onPath((bound) => `${(bound.has('leaf') ? basename : dirname)(pathIn(bound))}\n`),
  'join-path': cmdlet('path childpath', ({ get }) => `${get('path')[0]}/${get('childpath')[0]}\n`),
  'test-path': onPath((bound) => test(bound.shell, ['-e', pathIn(bound)]) + HOLE),
  'select-string sls': discreet('pattern path | context inputobject', selectString),
  'format-hex fhx import-csv compress-archive': cmdlet('path destinationpath', ({ shell, paths }) => {
    markOpaque(shell);
    for (const word of paths()) expose(shell, word);
  }),
  'set-item si': discreet('path value', (bound) =>
    setEnvironment(bound.shell, pathIn(bound).replace(/^env:\/?/i, ''), bound.get('value').join()),
  ),
  'write-output echo write': discreet(
    'inputobject',
    ({ shell, get }) => asLines(get('inputobject')) + takeInput(shell),
  ),
  'invoke-webrequest iwr invoke-restmethod irm': discreet('uri | outfile infile method body headers', (bound) => {
    const { shell, get, has } = bound;
    // A header or an address may carry a credential to its service, but no whole line of the file.
    release(shell, [...get('body'), ...get('uri').filter((uri) => uri.includes(SETTING))].join());
    if (has('infile')) expose(shell, pathIn(bound, 'infile'));
    return posix(bound, 'curl', '-o', has('outfile') ? pathIn(bound, 'outfile') : '-', ...get('uri'));
  }),
  'invoke-expression iex': cmdlet('command', ({ shell, get }) => {
    const script = get('command').join(' ') || takeInput(shell);
    if (script.includes(DOWNLOADED)) emit(shell, { kind: 'run-download' });
    return runBlock(shell, script);
  }),
  'start-process saps start': cmdlet('path argumentlist', ({ shell, get }) => {
    markOpaque(shell);
    shell.trace.detaches = true;
    shell.trace.runProgram(subshell(shell), [...get('path'), ...get('argumentlist').join(' ').split(/\s/)]);
  }),
  'select-object select sort-object sort': discreet('', ({ shell }) => someOf(shell, takeInput(shell))),
  'out-string format-table ft format-list fl convertfrom-json convertto-json convertfrom-stringdata': discreet(
    '',
    ({ shell }) => derivedFrom(takeInput(shell) + shell.command.join()),
  ),
  'measure-object measure out-null': discreet('', ({ shell }) => takeInput(shell) && HOLE),
  'write-host out-host get-date get-command get-process get-filehash start-sleep': onPath(() => HOLE),
  'get-random new-guid': onPath(() => RANDOM),
  // The first operand is a pattern, or a type such as `IO.StreamReader`.
  'findstr new-object': onPath(({ shell }) => {
    markOpaque(shell);
    const [name, first = '', ...words] = shell.command.filter((word) => !/^\/[a-z]+$/i.test(word));
    if (name === 'findstr' || /reader$/i.test(first))
      for (const word of words) exposeIfFile(shell, asPath(shell, word));
  }),
  robocopy: cmdlet('path destination', (bound) => {
    const line = bound.shell.command.join(' ');
    const flag = / \/(mir|purge)\b/i.test(line) && !/ \/(l|x[df])\b/i.test(line) ? '--delete' : '-n';
    return posix(bound, 'rsync', flag, `${pathIn(bound)}/`, pathIn(bound, 'destination'));
  }),
});

const cmdletNamed = lookUpIn(() => [cmdlets()]);

/** Undefined where `name` is no cmdlet that is known here. */
export function runCmdlet(shell: Shell, name: string, args: readonly Argument[]): string | undefined {
  const known = cmdletNamed(name);
  if (!known) return undefined;
  const given = shell.command.join() + shell.input.text;
  const output = known.run(bind(shell, known.parameters, args)) ?? HOLE;
  // `-OutVariable` and `Measure-Object -Maximum` hand on a value by a way that is not followed.
  if (/,-(ov|outv|(max|min)(imum)?\b)/i.test(given)) release(shell, given + output);
  else if (!known.isDiscreet) release(shell, given);
  return output;
}
