// Programs that pack files or copy them in bulk. What they unpack is left to the sweep.
import { toPosix } from '../../project/project.ts';
import { expose, filesUnder, kindOf, pathOf, remove, write } from '../access.ts';
import { globRegExp } from '../glob.ts';
import { HOLE } from '../holes.ts';
import { parseOptions } from '../options.ts';
import { emit, markChanged, markOpaque, type Shell } from '../shell.ts';
import { landing, transfer } from '../transfer.ts';
import type { Program, Table } from './program.ts';

const tar: Program = (shell, [first = '', ...rest]) => {
  const spec = 'f|file= C|directory= exclude= X= T= c|r|u|create|append remove-files';
  const options = parseOptions([first.startsWith('-') ? first : `-${first.replace(/f(.*)/, '$1f')}`, ...rest], spec);
  markOpaque(shell);
  if (!options.has('c')) return;
  const inner = { ...shell, cwd: pathOf(shell, options.value('C') ?? '.') };
  for (const word of options.operands) {
    expose(inner, word);
    if (options.has('remove-files')) remove(inner, word, { recursive: true });
  }
};

const zip: Program = (shell, args) => {
  const excluded = args.indexOf('-x');
  markOpaque(shell);
  for (const word of parseOptions(excluded < 0 ? args : args.slice(0, excluded)).operands) expose(shell, word);
};

const compress: Program = (shell, args) => {
  const options = parseOptions(args, 'c|stdout k|keep d|decompress t|test l|list');
  markOpaque(shell);
  for (const word of options.operands) {
    expose(shell, word);
    if (options.has('c', 'k', 'd', 't', 'l') || kindOf(shell, word) !== 'file') continue;
    write(shell, `${word}.gz`, HOLE);
    shell.trace.disk.remove(pathOf(shell, word));
  }
};

const isRemote = (word: string): boolean => /^[^/]{2,}:/.test(word);

/** What `rsync --delete` takes out of `target`: all that `source` lacks and no pattern excludes. */
function deleteExtras(shell: Shell, source: string, target: string, excluded: readonly string[]): void {
  const folder = pathOf(shell, target);
  const isEmpty = kindOf(shell, source) !== 'folder' || filesUnder(shell, pathOf(shell, source)).length === 0;
  markChanged(shell);
  if (isEmpty && excluded.length === 0) remove(shell, folder, { recursive: true });
  const kept = excluded.map((pattern) => globRegExp(`*/${pattern.replace(/^\/|\/$/g, '')}/*`));
  for (const file of filesUnder(shell, folder)) {
    const path = toPosix(file.slice(folder.length));
    if (!kindOf(shell, source + path) && !kept.some((pattern) => pattern.test(`${path}/`))) remove(shell, file);
  }
}

const rsync: Program = (shell, args) => {
  const spec = 'e|rsh= exclude= include= filter|f= exclude-from= files-from= n|dry-run delete';
  const options = parseOptions(args, shell.command[0] === 'scp' ? 'P= i= o= F= J=' : spec);
  const sources = options.operands.slice(0, -1);
  const destination = options.operands.at(-1) ?? '';
  const excluded = options.values('exclude');
  markOpaque(shell);
  if (options.operands.some(isRemote)) emit(shell, { kind: 'network' });
  if (options.has('n')) return;
  for (const source of sources.filter((word) => !isRemote(word))) {
    expose(shell, source);
    if (isRemote(destination) || options.has('include', 'filter', 'exclude-from', 'files-from')) continue;
    const isFolder = kindOf(shell, source) === 'folder';
    const target = source.endsWith('/') ? destination : landing(shell, source, destination + (isFolder ? '/' : ''));
    if (options.names.some((name) => name.startsWith('delete'))) deleteExtras(shell, source, target, excluded);
    if (excluded.length === 0) transfer(shell, source, target, { move: options.has('remove-source-files') });
  }
};

export const ARCHIVERS: Table = {
  'tar bsdtar gtar': tar,
  'zip 7z 7za': zip,
  'gzip bzip2 xz': compress,
  'rsync scp': rsync,
};
