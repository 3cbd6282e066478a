import { release, releaseUnmasked } from './access.ts';
import { runBash } from './bash/run.ts';
import { Disk } from './disk.ts';
import type { Effect } from './effects.ts';
import { LimitExceeded, MAX_COMMAND_LENGTH, MAX_DEPTH } from './limits.ts';
import { runPowerShell } from './powershell/run.ts';
import { runProgram } from './programs/index.ts';
import { type Dialect, type Host, type Looks, nested, type Shell, spend, type Trace } from './shell.ts';

export interface Outcome {
  effects: Effect[];
  /** The files as the command would leave them. */
  disk: Disk;
}

export interface Analysis extends Outcome {
  /** The outcome if every line ran of the agent's scripts that the command starts. */
  atWorst?: Outcome;
  /** The command provably changes no file. */
  readOnly: boolean;
  detaches: boolean;
  /** The limit that ended the analysis, in words that complete "The command …". */
  exceeded?: string;
}

function runScript(shell: Shell, script: string, dialect: Dialect): string {
  spend(shell, script.length / 100);
  return nested(shell, () => (dialect === 'bash' ? runBash(shell, script) : runPowerShell(shell, script, dialect)));
}

function follow(command: string, dialect: Dialect, cwd: string, host: Host, looks: Looks): Trace {
  const trace: Trace = {
    host,
    disk: new Disk(),
    effects: [],
    looks,
    wanted: {},
    opaque: false,
    changes: false,
    unresolved: false,
    detaches: false,
    loaded: [],
    finds: [],
    found: [],
    mayFail: false,
    errors: [],
    traps: [],
    pipes: new Map(),
    saved: new Set(),
    spareBranches: new Set(),
    aliases: new Map(),
    remotes: new Map(),
    worktrees: [],
    mayHaveJumped: false,
    steps: 0,
    depth: 0,
    runProgram,
    runScript,
  };
  const shell: Shell = {
    trace,
    cwd,
    folderStack: [],
    variables: new Map(),
    functions: new Map(),
    input: { text: '' },
    command: [],
  };
  let output = runScript(shell, command, dialect);
  const { mayFail } = trace;
  for (const trap of trace.traps) output += trap();
  output += trace.errors.join('');
  release(shell, output);
  if (mayFail) releaseUnmasked(shell, output);
  return trace;
}

/** A `RangeError` is the stack or a string overflowing. */
const isPastLimit = (error: unknown): error is Error => error instanceof RangeError || error instanceof LimitExceeded;

/** The limits are the command's, so a script that passes one is left to the sweep like any other. */
function followScripts(command: string, dialect: Dialect, cwd: string, host: Host): Outcome | undefined {
  try {
    return follow(command, dialect, cwd, host, { scripts: true });
  } catch (error) {
    if (isPastLimit(error)) return undefined;
    throw error;
  }
}

const changesFiles = ({ changes, effects }: Trace): boolean =>
  changes || effects.some(({ kind }) => kind !== 'run' && kind !== 'read');

/**
 * What a command would do, without running it. The first pass opens no file and walks no tree, which settles most
 * commands. One that changes files is followed again, with the contents and the listings that it turned out to need.
 */
export function analyze(command: string, dialect: Dialect, cwd: string, host: Host): Analysis {
  try {
    if (command.length > MAX_COMMAND_LENGTH) throw new LimitExceeded(`is longer than ${MAX_COMMAND_LENGTH} characters`);
    let trace = follow(command, dialect, cwd, host, {});
    const readOnly = !trace.opaque && !changesFiles(trace);
    const listings = trace.wanted.listings && trace.unresolved;
    if (listings || (trace.wanted.contents && changesFiles(trace))) {
      const reads = trace.effects.filter(({ kind }) => kind === 'read');
      trace = follow(command, dialect, cwd, host, { contents: true, listings });
      // Reading all that a listing holds is a search of the tree, which singles out no secret.
      if (listings) trace.effects = [...trace.effects.filter(({ kind }) => kind !== 'read'), ...reads];
    }
    const atWorst = trace.wanted.scripts ? followScripts(command, dialect, cwd, host) : undefined;
    return { effects: trace.effects, disk: trace.disk, detaches: trace.detaches, readOnly, atWorst };
  } catch (error) {
    if (!isPastLimit(error)) throw error;
    const isOverflow = error instanceof RangeError;
    const exceeded = isOverflow ? `is nested more than ${MAX_DEPTH} levels deep, or expands too far` : error.message;
    return { effects: [], disk: new Disk(), readOnly: false, detaches: false, exceeded };
  }
}
