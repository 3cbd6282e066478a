// Programs that run another one.
import { pathOf } from '../access.ts';
import { isKnown } from '../holes.ts';
import { parseOptions } from '../options.ts';
import { markOpaque, type Shell, subshell, takeInput } from '../shell.ts';
import { assignWord, load } from '../variables.ts';
import { environment } from './builtins.ts';
import { which } from './printers.ts';
import type { Program, Table } from './program.ts';

interface Wrapping {
  /** Operands that come before the command, such as a duration. */
  skip?: number;
  /** It does nothing of its own to any file. */
  isInert?: boolean;
  detaches?: boolean;
  /** It joins its operands and hands them to a shell. */
  joins?: boolean;
}

/** In `spec`, the option `chdir` names the folder to run in, and `script` holds a command line. */
export const wrapper =
  (spec = '', { skip = 0, isInert = false, detaches = false, joins = false }: Wrapping = {}): Program =>
  (shell, args) => {
    const leading = parseOptions(args, spec, { inOrder: true });
    const later = parseOptions(leading.operands.slice(skip), spec, { inOrder: true });
    const inner = subshell(shell, { cwd: pathOf(shell, leading.value('chdir') ?? '.') });
    const start = later.operands.findIndex((word) => !assignWord(inner, word));
    const words = start < 0 ? [] : later.operands.slice(start);
    const script = leading.value('script') ?? later.value('script');
    if (!isInert || leading.has('output')) markOpaque(shell);
    shell.trace.detaches ||= detaches;
    if (script !== undefined) return shell.trace.runScript(inner, [script, ...words].join(' '), 'bash');
    if (joins) return shell.trace.runScript(inner, words.join(' '), 'bash');
    return words.length > 0 ? shell.trace.runProgram(inner, words) : undefined;
  };

const runInEnvironment = wrapper('u|unset= chdir|C= script|S|split-string=', { isInert: true });

const env: Program = (shell, args) => {
  // What `env $(cat .env) node app.js` puts first is assignments.
  const words = args.filter((arg, index) => arg !== '-' && (isKnown(arg) || arg.includes('=') || index > 0));
  if (words.length < args.length) markOpaque(shell);
  return runInEnvironment(shell, words) ?? environment(shell);
};

const sudo = wrapper('u|user= g|group= h= p= C= chdir|D= r= t= U=');

const dotenv: Program = (outer, args) => {
  const spec = 'e|f|env-file= v=';
  const words = args[0] === 'run' ? args.slice(1) : args;
  const shell = subshell(outer);
  load(shell, pathOf(shell, parseOptions(words, spec, { inOrder: true }).value('e') ?? '.env'));
  return wrapper(spec)(shell, words);
};

/** Managers of versions and of secrets, as in `mise exec node@22 -- npm test` and `volta run npm test`. */
const inToolchain: Program = (shell, [verb = '', ...args]) =>
  wrapper('node= using=')(shell, /^(exec|x|run)$/.test(verb) ? args.slice(args.indexOf('--') + 1) : []);

/** Runs each command line that is typed into a terminal which the program makes. */
function typeInto(shell: Shell, texts: readonly string[]): void {
  markOpaque(shell);
  for (const text of texts) shell.trace.runScript(subshell(shell), text, 'bash');
}

const expect: Program = (shell, args) => {
  const script = parseOptions(args, 'c= f=').values('c').join('\n') || takeInput(shell);
  const spawned = [...script.matchAll(/\b(?:spawn|exec) +([^;\n]+)|\bsend +(?:-- +)?"([^"]*?)\\[rn]"/g)];
  typeInto(
    shell,
    spawned.map(([, command, typed]) => command ?? typed ?? ''),
  );
};

const multiplexer: Program = (shell, args) => {
  const { operands } = parseOptions(args, 's= t= n= c= S= L= x= y=');
  const words = operands.slice(shell.command[0] === 'tmux' ? 1 : 0).filter((word) => !/^(Enter|C-m)$/.test(word));
  shell.trace.detaches = true;
  typeInto(shell, [words.join(' ')]);
};

export const WRAPPERS: Table = {
  env,
  'command builtin': (shell, args) => {
    const options = parseOptions(args, '', { inOrder: true });
    return options.has('v', 'V') ? which(shell, options.operands) : shell.trace.runProgram(shell, options.operands);
  },
  exec: wrapper('a=', { isInert: true }),
  'sudo doas': (shell, args) =>
    args.some((arg) => /^-[is]$/.test(arg)) && args.every((arg) => arg.startsWith('-'))
      ? shell.trace.runProgram(shell, ['sh'])
      : sudo(shell, args),
  'timeout gtimeout': wrapper('s|signal= k|kill-after=', { skip: 1, isInert: true }),
  'nice ionice stdbuf busybox': wrapper('n|adjustment= c= i= o= e=', { isInert: true }),
  time: wrapper('f|format= output|o=', { isInert: true }),
  'nohup setsid daemonize': wrapper('', { detaches: true }),
  'unbuffer caffeinate chronic winpty cross-env shx xvfb-run strace ltrace faketty corepack': wrapper('o= e= t='),
  rtk: (shell, args) => wrapper()(shell, args[0] === 'proxy' ? args.slice(1) : args),
  'mise rtx asdf volta fnm rbenv pyenv devbox pixi op doppler infisical': inToolchain,
  direnv: (shell, [verb, , ...words]) => wrapper()(shell, verb === 'exec' ? words : []),
  'taskset chrt': wrapper('', { skip: 1 }),
  flock: wrapper('w|timeout= E= script|c|command=', { skip: 1 }),
  'su runuser': wrapper('script|c|command= s= u=', { skip: 1 }),
  script: (shell, args) => {
    const options = parseOptions(args, 'c|command= t? T=');
    const typed = options.value('c') ?? (options.operands.slice(1).join(' ') || takeInput(shell));
    typeInto(shell, [typed]);
  },
  watch: wrapper('n|interval=', { joins: true }),
  'dotenv dotenvx': dotenv,
  expect,
  'tmux screen': multiplexer,
};
