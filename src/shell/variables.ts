import { isAbsolute } from 'node:path';
import { HOLE, isKnown, LOADED, RANDOM } from './holes.ts';
import { markOpaque, type Shell } from './shell.ts';

/** Variables that change which code a harmless program runs. */
const STEERS_PROGRAMS = /^(PATH|IFS|ENV|BASH_ENV|CDPATH|(LD|DYLD|GIT|RIPGREP|LESS)\w*|\w*PAGER)$/;

/**
 * Undefined where nothing has set the variable. Of the environment only paths are taken,
 * so that no credential can find its way into a message.
 */
export function lookUp(shell: Shell, name: string): readonly string[] | undefined {
  const { host } = shell.trace;
  if (name === 'PWD') return [shell.cwd];
  if (name === 'BASH_SOURCE') return shell.variables.get('0');
  if (/^[1-9]\d*$/.test(name)) return shell.variables.get('@')?.slice(Number(name) - 1, Number(name));
  const own = shell.variables.get(name === '*' ? '@' : name);
  if (own) return own;
  if (name === '$' || name === 'RANDOM') return [RANDOM];
  if (name === 'IFS') return [' \t\n'];
  if (name === 'HOME' || name === 'USERPROFILE') return [host.home];
  if (name === 'TMPDIR' || name === 'TEMP' || name === 'TMP') return [host.temp];
  const inherited = name === 'OLDPWD' || !Object.hasOwn(host.env, name) ? undefined : host.env[name];
  return inherited === undefined ? undefined : [isAbsolute(inherited) && name !== 'PATH' ? inherited : HOLE];
}

export const valueOfVariable = (shell: Shell, name: string): string => {
  const values = lookUp(shell, name);
  return values ? (values[0] ?? '') : HOLE;
};

export function assign(shell: Shell, name: string, ...values: string[]): void {
  if (STEERS_PROGRAMS.test(name) && values[0] !== '' && values[0] !== 'cat') markOpaque(shell);
  shell.variables.set(name, values);
}

const OTHER_LINE = /^(?![ \t]*(#|$|(export +)?[\w.]+=))/m;

/** The text of a secret that holds only `NAME=value` lines. A key, or a value of several lines, has no `=` to be cut at. */
export function settingsIn({ trace: { disk, host } }: Shell, file: string): string | undefined {
  const text = isKnown(file) && host.isSecret(file) ? disk.read(file) : HOLE;
  return OTHER_LINE.test(text) ? undefined : text;
}

const ORDINARY_SETTING = /^["']?(\d{1,5}|true|false|development|production|test|localhost)?["']?\s*$/;

/**
 * Loads a secret file's `NAME=value` lines. No value is kept, only whether printing it would give something away.
 * False where it is no secret.
 */
export function load(shell: Shell, file: string): boolean {
  const { host, disk, loaded } = shell.trace;
  if (disk.kindOf(file) !== 'file' || !host.isSecret(file)) return false;
  loaded.push(file);
  for (const [, name = '', value = ''] of disk.read(file).matchAll(/^[ \t]*(?:export +)?(\w+)=(.*)/gm)) {
    shell.variables.set(name, [ORDINARY_SETTING.test(value) ? HOLE : LOADED]);
  }
  return true;
}

/** Takes a `NAME=value` word. False where it is none. */
export function assignWord(shell: Shell, word: string): boolean {
  const [, name, value = ''] = /^([A-Za-z_]\w*)=(.*)$/s.exec(word) ?? [];
  if (name) assign(shell, name, value);
  return Boolean(name);
}
