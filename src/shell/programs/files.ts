// Programs that make, copy, move and delete files.
import { basename } from 'node:path';
import { kindOf, noteLoss, pathOf, read, remove, write } from '../access.ts';
import { HOLE, isKnown } from '../holes.ts';
import { type Options, parseOptions } from '../options.ts';
import { emit, markChanged, markOpaque, type Shell, takeInput } from '../shell.ts';
import { landing, link, transfer } from '../transfer.ts';
import type { Program, Table } from './program.ts';

const TRANSFER = 't|target-directory= T|no-target-directory n|no-clobber i|interactive f|force S|suffix= update?';

/** Each source with the path that it lands at. */
function pairs(shell: Shell, options: Options): [string, string][] {
  markChanged(shell);
  const folder = options.value('t');
  const sources = folder ? options.operands : options.operands.slice(0, -1);
  const destination = folder ?? options.operands.at(-1) ?? '';
  return sources.map((source) => {
    if (folder || sources.length > 1) return [source, `${destination}/${basename(source)}`];
    return [source, options.has('T') ? destination : landing(shell, source, destination)];
  });
}

const keepsExisting = (options: Options): boolean => options.has('n') || options.value('update') === 'none';

const cp: Program = (shell, args) => {
  const options = parseOptions(args, `${TRANSFER} r|R|a|recursive|archive parents`);
  for (const [source, destination] of pairs(shell, options)) {
    if (!options.has('r') && kindOf(shell, source) === 'folder') continue;
    const path = options.has('parents') ? `${options.operands.at(-1)}/${source}` : destination;
    transfer(shell, source, path, { keepExisting: keepsExisting(options) });
  }
  return '';
};

export const mv: Program = (shell, args) => {
  const options = parseOptions(args, TRANSFER);
  for (const [source, destination] of pairs(shell, options)) {
    if (destination === '/dev/null') remove(shell, source, { recursive: true });
    else transfer(shell, source, destination, { move: true, keepExisting: keepsExisting(options) });
  }
  return '';
};

const ln: Program = (shell, args) => {
  const options = parseOptions(args, 't|target-directory= T|n|no-target-directory s|symbolic f|force r|relative');
  if (options.operands.length === 1) options.operands.push('.');
  for (const [target, word] of pairs(shell, options)) {
    if (kindOf(shell, word) && !options.has('f')) continue;
    if (options.has('s')) link(shell, options.has('r') ? pathOf(shell, target) : target, word);
    else transfer(shell, target, word);
  }
  return '';
};

const deleting =
  (isRecursive: (options: Options) => boolean, spec = 'r|R|recursive'): Program =>
  (shell, args) => {
    const options = parseOptions(args, spec);
    markChanged(shell);
    for (const word of options.operands) remove(shell, word, { recursive: isRecursive(options) });
    return '';
  };

const mkdir: Program = (shell, args) => {
  markChanged(shell);
  for (const word of parseOptions(args, 'm|mode=').operands) {
    if (isKnown(pathOf(shell, word))) shell.trace.disk.makeFolder(pathOf(shell, word));
  }
  return '';
};

const dd: Program = (shell, args) => {
  const operand = (name: string): string | undefined =>
    args.find((arg) => arg.startsWith(`${name}=`))?.slice(name.length + 1);
  const text = read(shell, operand('if') ?? '-');
  const output = args.every((arg) => /^(if|of|bs|status)=/.test(arg)) ? text : text + HOLE;
  if (operand('of') === undefined) return output;
  write(shell, operand('of') ?? '', output);
  return '';
};

const tee: Program = (shell, args) => {
  const options = parseOptions(args, 'a|append');
  const text = takeInput(shell);
  const source = { ...shell, command: shell.input.from ?? shell.command };
  for (const word of options.operands) {
    if (!options.has('a')) noteLoss(source, word, text);
    write(shell, word, text, { append: options.has('a') });
  }
  return text;
};

export const FILE_PROGRAMS: Table = {
  cp,
  mv,
  ln,
  'rm unlink': deleting((options) => options.has('r')),
  'rimraf trash trash-put trash-cli del-cli': deleting(() => true),
  shred: (shell, args) => {
    const options = parseOptions(args, 'n|iterations= s|size= u|remove?');
    for (const word of options.operands) {
      write(shell, word, HOLE);
      remove(shell, word);
    }
  },
  'mkdir mkdirp': mkdir,
  rmdir: markChanged,
  touch: (shell, args) => {
    const options = parseOptions(args, 'c|no-create d|date= r|reference= t=');
    markChanged(shell);
    for (const word of options.operands) if (!options.has('c') && !kindOf(shell, word)) write(shell, word, '');
    return '';
  },
  truncate: (shell, args) => {
    const options = parseOptions(args, 's|size= r|reference=');
    const text = options.value('s') === '0' ? '' : HOLE;
    for (const word of options.operands) {
      noteLoss(shell, word, text);
      write(shell, word, text);
    }
  },
  'chmod chown chgrp chattr': (shell, args) => {
    const [, ...words] = args.filter((arg) => !/^(-[Rvfhc]+|--.*)$/.test(arg));
    const recursive = args.some((arg) => /^(-[vfhc]*R|--rec)/.test(arg));
    for (const word of words) emit(shell, { kind: 'alter', path: pathOf(shell, word), recursive });
    return '';
  },
  install: (shell, args) => {
    const options = parseOptions(args, `${TRANSFER} m|mode= o|owner= g|group= d|directory`);
    if (options.has('d')) return mkdir(shell, options.operands);
    for (const [source, destination] of pairs(shell, options)) transfer(shell, source, destination);
    return '';
  },
  'tee sponge': tee,
  dd,
  'split csplit': (shell, args) => {
    markOpaque(shell);
    read(shell, parseOptions(args, 'a= b= l= n= C= f=').operands[0] ?? '-');
  },
};
