import { homedir, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { installsBelay } from '../guards/commands/belay.ts';
import { judgeEffect } from '../guards/commands/index.ts';
import { UNKNOWN, type Verdict } from '../guards/guard.ts';
import { locate, realPath } from '../project/locate.ts';
import { type Analysis, analyze } from '../shell/analyze.ts';
import { isCertain, isKnown, readable } from '../shell/holes.ts';
import { credentialsByFile } from '../state/secrets.ts';
import type { ShellCall } from './command-call.ts';
import { commandContext, isTemporary } from './command-facts.ts';
import { judgeAtWorst } from './command-scripts.ts';
import { filesUnder, writesOf } from './command-writes.ts';
import { judgeRead, judgeWrites, type Write } from './files.ts';
import type { Workspace } from './workspace.ts';

export type { ShellCall };

export interface Prediction {
  verdicts: Verdict[];
  /** The command provably changes no file, so it needs no sweep. */
  readOnly: boolean;
  /** The absolute paths that the command is seen to write or delete. */
  written: string[];
  /** It runs one of Belay's installation commands, and what it writes stands once the user has agreed. */
  installsBelay: boolean;
  /** It leaves a process running, as with `&` or `nohup`. */
  detaches: boolean;
}

const tooLarge = (exceeded: string): Verdict => ({
  decision: 'deny',
  rule: 'commands/too-large',
  what: `This command is refused: it ${exceeded}.`,
  why: 'That is past what Belay can judge before it runs.',
  instead: 'Split it into simpler commands, and write large files with the Write tool.',
});

/** Where only a file's name is known, as in `cat "$DIR/.env"` or `find -name '*.pem'`, the name is judged. */
function judgeShown(workspace: Workspace, file: string): Verdict | undefined {
  if (isKnown(file)) return judgeRead(workspace, file);
  const name = basename(file).replace(/^\*\.env|^\*(?=\.)|\*/g, (star, at) =>
    star.length > 1 ? '.env' : at === 0 ? 'any' : '',
  );
  return !isKnown(name) ? undefined : judgeRead(workspace, join(workspace.project.root, name));
}

function judgeReads(workspace: Workspace, { effects }: Analysis): Verdict[] {
  const reads = new Map(effects.flatMap((effect) => (effect.kind === 'read' ? [[effect.file, effect.bySearch]] : [])));
  return [...reads].flatMap(([file, bySearch]) => {
    const verdict = judgeShown(workspace, file);
    if (!verdict || !bySearch) return verdict ?? [];
    return {
      ...verdict,
      what: `This search is refused: it prints a credential from ${verdict.path} where it could not be masked.`,
      instead: `Leave that file out, as \`grep --exclude=${basename(file)}\` does, or run \`grep -r\` by itself.`,
    };
  });
}

/** Of content that is known only in part, what the command spells out is still added for certain. */
function judgeSpelledOut(workspace: Workspace, { disk }: Analysis, call: ShellCall): Verdict[] {
  const drafts = [...disk.entries].flatMap(([file, entry]) => {
    const text = entry.kind === 'file' ? (entry.text ?? '') : '';
    return isCertain(text) || !/\w/.test(text) ? [] : { file, after: readable(text) };
  });
  return judgeWrites(workspace, drafts, { ...call, via: 'shell' }).filter(({ rule }) =>
    /^(suppressions|rules)\//.test(rule),
  );
}

/** No sweep follows a command that outlives its call, so a guarded test may not be written with unknown content. */
function judgeUnswept(workspace: Workspace, writes: readonly Write[], call: ShellCall): Verdict[] {
  const emptied = writes.filter(({ after }) => after === UNKNOWN).map(({ file }) => ({ file, after: '' }));
  return judgeWrites(workspace, emptied, { ...call, via: 'shell' })
    .filter(({ rule }) => rule.startsWith('tests/'))
    .map((verdict) => ({
      ...verdict,
      rule: 'commands/background-write',
      what: `Changing ${verdict.path} from a background command is refused.`,
      why: 'The result cannot be told beforehand, nor checked once the call has returned.',
      instead: 'Run it in the foreground, or use the Edit tool.',
    }));
}

/** The first door, for a shell command. */
export function judgeCommand(workspace: Workspace, call: ShellCall): Prediction {
  let credentials: ReturnType<typeof credentialsByFile> | undefined;
  const analysis = analyze(call.command, call.dialect, call.cwd, {
    home: homedir(),
    temp: tmpdir(),
    env: process.env,
    isSecret: (file) => judgeRead(workspace, file) !== undefined,
    credentials: () => (credentials ??= credentialsByFile(workspace.project, workspace.classes)),
    createdByAgent: (file) => call.createdByAgent(file),
    mayWalk: (folder) =>
      locate(workspace.project, folder) !== undefined ||
      isTemporary(join(realPath(folder), '*'), [realPath(homedir())]),
    filesUnder: (folder) => filesUnder(workspace, folder),
  });
  const { effects, disk, readOnly, detaches, exceeded, atWorst } = analysis;
  const context = commandContext(workspace, call, disk);
  const writes = writesOf(workspace, call, analysis);
  const verdicts = [
    ...(exceeded ? [tooLarge(exceeded)] : []),
    ...effects.flatMap((effect) => judgeEffect(effect, context)),
    ...(writes.length > 0 ? judgeWrites(workspace, writes, { ...call, via: 'shell' }) : []),
    ...judgeSpelledOut(workspace, analysis, call),
    ...judgeReads(workspace, analysis),
    ...(atWorst ? judgeAtWorst(workspace, call, atWorst) : []),
    ...(call.background || detaches ? judgeUnswept(workspace, writes, call) : []),
  ];
  return {
    verdicts: [...new Map(verdicts.map((verdict) => [verdict.what, verdict])).values()],
    readOnly,
    written: writes.map(({ file }) => file).filter(isCertain),
    installsBelay: effects.some(installsBelay),
    detaches,
  };
}
