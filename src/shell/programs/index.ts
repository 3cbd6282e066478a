import { pathOf, release, releaseUnmasked } from '../access.ts';
import { DOWNLOADED, HOLE } from '../holes.ts';
import { emit, markOpaque, nested, type Shell } from '../shell.ts';
import { ARCHIVERS } from './archivers.ts';
import { BUILTINS, STRICT } from './builtins.ts';
import { EDITORS } from './editors.ts';
import { FILE_PROGRAMS } from './files.ts';
import { FINDERS } from './find.ts';
import { git } from './git/index.ts';
import { INTERPRETERS } from './interpreters.ts';
import { NETWORK_PROGRAMS } from './network.ts';
import { PACKAGE_MANAGERS } from './packages.ts';
import { PRINTERS } from './printers.ts';
import { lookUpIn } from './program.ts';
import { READERS } from './readers.ts';
import { runFile } from './scripts.ts';
import { SEARCHERS } from './search.ts';
import { SYSTEM_PROGRAMS } from './system.ts';
import { WRAPPERS } from './wrappers.ts';

const programNamed = lookUpIn(() => [
  BUILTINS,
  PRINTERS,
  READERS,
  SEARCHERS,
  FINDERS,
  FILE_PROGRAMS,
  ARCHIVERS,
  EDITORS,
  WRAPPERS,
  INTERPRETERS,
  PACKAGE_MANAGERS,
  NETWORK_PROGRAMS,
  SYSTEM_PROGRAMS,
  { git },
]);

const SYSTEM_FOLDER = /^(\/usr(\/local)?|\/opt\/homebrew)?\/s?bin\/[^/]+$/;

/** Commands that succeed unless a file is missing, and commands whose output no longer holds the text of their input. */
const RELIABLE =
  /^(:|true|exit 0|echo|printf|cd|pwd|ls|find|cat|head|tail|sort|uniq|cut|tr|wc|tee|sed|awk|e?grep|rg|date|git (status|log|diff|branch|ls-files)|\S+ --version)( |$)/;
const ENCODER =
  /^(base(32|64|nc)|xxd|od|hexdump|hd|rev|fold|gzip|openssl|uuencode|iconv|python|node|perl|ruby|sed .*s\/\.\/.*|tr .*\w-\w.*)( |$)/;

/** `/usr/bin/Python3.12.exe` is `python`. */
const bareName = (word: string): string =>
  word
    .slice(Math.max(word.lastIndexOf('/'), word.lastIndexOf('\\')) + 1)
    .toLowerCase()
    .replace(/\.(exe|cmd|bat)$/, '')
    .replace(/^(python|pip|ruby|perl|php)[\d.]+$|^(mkfs|newfs)[._]\w+$/, '$1$2');

export function runProgram(shell: Shell, [word = '', ...args]: readonly string[]): string {
  const name = bareName(word);
  const program = programNamed(name);
  const input = shell.input.text;
  const isLocal = /[\\/]/.test(word) && !SYSTEM_FOLDER.test(word);
  shell.command = [name, ...args];
  emit(shell, { kind: 'run' });
  if (word.startsWith(DOWNLOADED)) emit(shell, { kind: 'run-download' });
  release(shell, word);
  if (!program || isLocal) markOpaque(shell);
  if (shell.trace.found.length > 0) {
    const line = shell.command.join(' ');
    shell.trace.mayFail = !RELIABLE.test(line) || (shell.trace.mayFail && shell.variables.has(STRICT));
    if (ENCODER.test(line)) releaseUnmasked(shell, input);
  }

  return nested(shell, () => {
    const isScript = isLocal && (!program || shell.trace.disk.writtenText(pathOf(shell, word)) !== undefined);
    const output = isScript ? runFile(shell, word, args) : program?.(shell, args);
    return output ?? (input.includes(DOWNLOADED) ? DOWNLOADED : HOLE);
  });
}
