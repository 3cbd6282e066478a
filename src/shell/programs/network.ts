import { basename } from 'node:path';
import { expose, kindOf, write } from '../access.ts';
import { DOWNLOADED, HOLE } from '../holes.ts';
import { parseOptions } from '../options.ts';
import { emit, markOpaque, type Shell } from '../shell.ts';
import type { Program, Table } from './program.ts';

const LOOPBACK = /^(\w+:\/\/)?(localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])(:[^/@]*)?(\/|$)/;
export const SCRIPT_NAME = /\.(sh|bash|py)$/;
const CURL =
  'o|output= O|remote-name d|data|data-binary|data-ascii|data-urlencode|json= data-raw= F|form= T|upload-file= ' +
  'H|header= X|request= u|user= A|user-agent= e|referer= b|cookie= c|cookie-jar= m|max-time= w|write-out= ' +
  'D|dump-header= K|config= x|proxy= E|cert= key= cacert= url= connect-timeout= retry= retry-delay= r|range=';

function connect(shell: Shell, addresses: readonly string[] = []): undefined {
  markOpaque(shell);
  if (addresses.length === 0 || !addresses.every((url) => LOOPBACK.test(url))) emit(shell, { kind: 'network' });
}

function save(shell: Shell, word: string | undefined): string {
  if (word === undefined || word === '-' || word === '/dev/stdout') return DOWNLOADED;
  write(shell, word, DOWNLOADED);
  return '';
}

const curl: Program = (shell, args) => {
  const options = parseOptions(args, CURL);
  const urls = [...options.operands, ...options.values('url')];
  const attached = ['d', 'F', 'H']
    .flatMap(options.values)
    .map((data) => /^(?:[\w-]*=?@|[\w-]+=<)([^;]+)/.exec(data)?.[1]);
  const local = urls.map((url) => /^file:\/\/(.+)/.exec(url)?.[1]);
  for (const word of [...attached, ...local, ...options.values('T')]) expose(shell, word ?? '');
  connect(shell, urls);
  return save(shell, options.has('O') ? basename(urls[0] ?? HOLE) : options.value('o'));
};

const wget: Program = (shell, args) => {
  const options = parseOptions(args, 'O|output-document= post-file|body-file|i= P= o= T|timeout= t|tries= header=');
  for (const word of options.values('post-file')) expose(shell, word);
  connect(shell, options.operands);
  // Wget overwrites nothing unless told to, so the name that it picks matters only for a script that is then run.
  const named = `${options.value('P') ?? '.'}/${basename(options.operands[0] ?? '')}`;
  return save(shell, options.value('O') ?? (SCRIPT_NAME.test(named) && !kindOf(shell, named) ? named : ''));
};

/** `gh` subcommands that publish the files that they name. */
const gh: Program = (shell, args) => {
  const options = parseOptions(args, 'F|body-file|notes-file= X|method= b|body= t|title=');
  const [topic, verb, ...rest] = options.operands;
  const isUpload = (topic === 'gist' && verb === 'create') || (topic === 'release' && verb === 'upload');
  for (const word of [...options.values('F'), ...(isUpload ? rest : [])]) expose(shell, word);
  connect(shell);
  const deletesRef = topic === 'api' && options.value('X') === 'DELETE' && verb?.includes('/git/refs/');
  if (deletesRef || (topic === 'repo' && verb === 'delete')) {
    emit(shell, { kind: 'push', cwd: shell.cwd, branches: [], deletes: true });
  }
  return topic === 'api' ? DOWNLOADED : undefined;
};

export const NETWORK_PROGRAMS: Table = {
  curl,
  wget,
  gh,
  'http https xh fetch aria2c nc ncat netcat socat telnet': (shell, args) => {
    connect(shell, parseOptions(args).operands.slice(0, 1));
    return DOWNLOADED;
  },
  'ssh sftp ftp ping dig nslookup glab aws gcloud az': (shell) => connect(shell),
};
