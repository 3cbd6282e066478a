// Programs that format disks, and those that reach Belay or Claude Code themselves.
import { expose } from '../access.ts';
import { parseOptions } from '../options.ts';
import { emit, markOpaque, type Shell } from '../shell.ts';
import type { Program, Table } from './program.ts';

const onlyAsks = (args: readonly string[]): boolean => args.some((arg) => /^(-h|--help|-[vV]|--version)$/.test(arg));

const erasing =
  (erases: (args: string[]) => boolean): Program =>
  (shell, args) => {
    markOpaque(shell);
    if (erases(args)) emit(shell, { kind: 'erase-disk' });
  };

const namesDevice = (args: readonly string[]): boolean => args.some((arg) => arg.startsWith('/dev/'));

export function belay(shell: Shell, args: string[]): undefined {
  markOpaque(shell);
  if (!onlyAsks(args)) emit(shell, { kind: 'belay', args });
}

/** What the client does without starting a session. */
const CLIENT_CHORES =
  /^(doctor|update|plugins? (validate|list|install|uninstall|update|enable|disable|marketplace)|mcp (list|get|add|remove)|auth status)\b/;

export function claude(shell: Shell, args: string[]): undefined {
  markOpaque(shell);
  if (!onlyAsks(args.slice(0, 2)) && !CLIENT_CHORES.test(args.join(' '))) emit(shell, { kind: 'start-client' });
}

/** Prints or converts what `-in` names, unless only facts about a certificate are asked for. */
const openssl: Program = (shell, args) => {
  markOpaque(shell);
  const isPublic =
    /^(x509|req|verify|dgst)$/.test(args[0] ?? '') || args.includes('-pubout') || args.includes('-check');
  if (!isPublic && args.includes('-in')) expose(shell, args[args.indexOf('-in') + 1] ?? '');
};

export const SYSTEM_PROGRAMS: Table = {
  'mkfs newfs mke2fs mkswap blkdiscard': erasing(namesDevice),
  wipefs: erasing((args) => namesDevice(args) && parseOptions(args, 'a|all o|offset=').has('a', 'o')),
  'fdisk sfdisk gdisk sgdisk parted': erasing(
    (args) => namesDevice(args) && !args.some((arg) => /^(-l|--list|-p|print|-d|--dump)$/.test(arg)),
  ),
  diskutil: erasing(([verb = '']) => /^(erase|zero|secureErase|reformat|partition)/i.test(verb)),
  format: erasing(([drive = '']) => /^[a-z]:/i.test(drive)),
  'format-volume clear-disk diskpart': erasing(() => true),
  'belay belay-harness installer': belay,
  'claude claude-code': claude,
  openssl,
  'pre-commit prek lefthook husky': (shell, [verb]) => {
    markOpaque(shell);
    if (verb === 'uninstall') emit(shell, { kind: 'skip-hooks', cwd: shell.cwd });
  },
  crontab: (shell, args) => {
    markOpaque(shell);
    if (parseOptions(args, 'u=').has('r')) emit(shell, { kind: 'delete', path: '/var/spool/cron', recursive: true });
  },
};
