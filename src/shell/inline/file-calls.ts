import { expose, kindOf, pathOf, peek, read, remove, write } from '../access.ts';
import { HOLE, isKnown, LOADED } from '../holes.ts';
import type { Table } from '../programs/program.ts';
import { subshell } from '../shell.ts';
import { landing, transfer } from '../transfer.ts';
import { load } from '../variables.ts';
import type { Call, Implementation, Script } from './call.ts';
import { print } from './process-calls.ts';
import { isKind, textOf, type Value } from './values.ts';

function readFile({ shell, loadsSecrets }: Script, word: string): string {
  if (!isKnown(word)) return HOLE;
  return loadsSecrets && load(shell, pathOf(shell, word)) ? LOADED : read(shell, word);
}

function open(call: Call, first: string, second: string): Value {
  const { shell, language, args } = call;
  const perl =
    language === 'perl' ? /^\s*([<>]*)\s*(.*)$/s.exec(second + (args.length > 2 ? textOf(args[2]) : '')) : null;
  const word = perl?.[2] ?? first;
  const mode = perl
    ? (perl[1] ?? '').replace('>>', 'a').replace('>', 'w')
    : /^[rwaxbt+]{1,3}$/.test(second)
      ? second
      : 'r';
  if (/[wxa]/.test(mode)) write(shell, word, perl ? HOLE : '', { append: mode.includes('a') });
  else if (call.loadsSecrets) readFile(call, word);
  else if (isKnown(word)) expose(shell, word);
  if (mode === 'r+') write(shell, word, HOLE);
  return { kind: 'file', word, isWritable: /[wxa+]/.test(mode) };
}

export function contentOf(call: Call, value: Value | undefined): string {
  if (!isKind(value, 'file')) return textOf(value);
  return call.loadsSecrets ? readFile(call, value.word) : peek(call.shell, value.word);
}

export const FILE_CALLS: Table<Implementation> = {
  'open openSync fopen': open,
  'readFileSync readFile read_text read_bytes readTextFileSync file_get_contents createReadStream': readFile,
  'read readlines': (call, word) =>
    call.owner && isKnown(word) ? readFile(call, word) : contentOf(call, call.args[0]),
  'writeFileSync writeFile write_text write_bytes writeTextFileSync file_put_contents': ({ shell, args }, word, text) =>
    write(shell, word, args.length > 2 && !/^utf-?8$/i.test(textOf(args[2])) ? HOLE : text),
  'appendFileSync appendFile': ({ shell }, word, text) => write(shell, word, text, { append: true }),
  'createWriteStream truncate truncateSync': ({ shell }, word) => write(shell, word, HOLE),
  'write writelines puts fwrite': (call, word, text) => {
    const { shell, owner, name, args } = call;
    const [file] = args;
    if (isKind(file, 'file')) write(shell, file.word, name.endsWith('write') ? text : HOLE, { append: true });
    else if (/^(File|IO|Bun)$/.test(owner)) write(shell, word, text);
    else if (/std(out|err)$/i.test(owner) || name === 'puts') print(call);
  },
  'unlink unlinkSync': ({ shell }, word) => remove(shell, word),
  'remove delete': ({ shell, owner }, word) => (/^(os|File|Deno)$/.test(owner) ? remove(shell, word) : undefined),
  // A script's own variables are beyond this reading, so a target that is not plain to see is not asked about.
  'rmtree remove_tree rmSync rm rmdirSync rm_rf rm_r removeSync': ({ shell }, word) =>
    isKnown(word) ? remove(shell, word, { recursive: true }) : undefined,
  'copy copy2 copyfile copyFile copyFileSync cp cpSync copytree': ({ shell }, from, to) =>
    kindOf(shell, from)
      ? transfer(shell, from, kindOf(shell, from) === 'file' ? landing(shell, from, to) : to)
      : undefined,
  'rename renameSync move mv': ({ shell, name }, from, to) =>
    kindOf(shell, from)
      ? transfer(shell, from, name.startsWith('m') ? landing(shell, from, to) : to, { move: true })
      : undefined,
  'mkdtemp mkdtempSync TemporaryDirectory': ({ shell }) =>
    shell.trace.runProgram(subshell(shell), ['mktemp', '-d']).trimEnd(),
};
