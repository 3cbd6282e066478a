import { basename, join } from 'node:path';
import { UNKNOWN, type Verdict } from '../../src/guards/guard.ts';
import { strictest } from '../../src/guards/verdict.ts';
import { checkBackground } from '../../src/judge/background.ts';
import { brokenPolicy, stashedTest, tracksAuthorship } from '../../src/judge/changes.ts';
import type { Prediction } from '../../src/judge/command.ts';
import { judgeRead, judgeWrites } from '../../src/judge/files.ts';
import { captureMoment } from '../../src/judge/observe.ts';
import { judgeCopyOfSecret } from '../../src/judge/secrets.ts';
import type { Baseline } from '../../src/judge/sweep.ts';
import { matcher } from '../../src/policy/patterns.ts';
import { listFolder, readText } from '../../src/project/files.ts';
import { locate, otherWorktrees } from '../../src/project/locate.ts';
import { beforeRewriting, beforeWriting, rewritesFiles } from '../../src/snapshot/before-writing.ts';
import { isAgentsWork } from '../../src/snapshot/ownership.ts';
import { takeSnapshot } from '../../src/snapshot/scan.ts';
import { type Call, openCall } from '../../src/state/calls.ts';
import { appendLog, isProbe } from '../../src/state/log.ts';
import { beforeTypecheckedCall } from '../features/typecheck.ts';
import { type Fields, optionalText } from '../input.ts';
import type { Reply } from '../reply.ts';
import { movedTo, type Session, sceneOf } from '../session.ts';
import { type Action, actionOf } from '../tools.ts';

type Of<Kind> = Extract<Action, { kind: Kind }>;

type Judged = [verdicts: Verdict[], toUser?: string];

const LOGGED = { deny: 'refused', ask: 'asked', warn: 'warned' } as const;

const UNPREDICTED: Prediction = { verdicts: [], readOnly: false, written: [], installsBelay: false, detaches: false };

/** Whether the call may go on to run, so that the hook after it needs a record. */
const mayRun = (verdicts: readonly Verdict[]): boolean => strictest(verdicts)?.decision !== 'deny' && !isProbe();

const askedPaths = (verdicts: readonly Verdict[]): string[] =>
  verdicts.flatMap(({ decision, path, files }) => (decision === 'ask' ? (path ?? files ?? []) : []));

function open(
  session: Session,
  id: string,
  verdicts: readonly Verdict[],
  rest: Pick<Call, 'edit' | 'siblings' | 'baseline'>,
): void {
  const { sessionId, agentId, workspace } = session;
  openCall(workspace.project, {
    id,
    sessionId,
    agentId,
    time: Date.now(),
    root: workspace.project.root,
    asked: askedPaths(verdicts),
    ...rest,
  });
  beforeTypecheckedCall(session, { id, path: rest.edit?.path });
}

function baselineOf({ workspace }: Session, written: string[], prediction = UNPREDICTED): Baseline {
  const { installsBelay, detaches } = prediction;
  return { ...captureMoment(workspace), policy: workspace.policy, written, installsBelay, detaches };
}

function beforeWrite(home: Session, id: string, action: Of<'write'>): Verdict[] {
  const after = action.after();
  const verdicts = judgeWrites(home.workspace, [{ file: action.file, after }], { ...home, via: 'tool' });
  const location = mayRun(verdicts) && locate(home.workspace.project, action.file);
  if (!location) return verdicts;
  const { path } = location;
  const session = movedTo(home, location.project);
  beforeWriting(sceneOf(session), [path], 'tool');
  // A test that the user has just saved must be watched before git can be told to ignore it.
  if (/(?:^|\/)(?:\.gitignore|\.git\/info\/exclude)$/.test(path)) takeSnapshot(session.workspace);
  const isTracked = after !== UNKNOWN && tracksAuthorship(session.workspace, location);
  const before = isTracked ? (readText(action.file) ?? stashedTest(session.workspace, path, session.sessionId)) : null;
  open(session, id, verdicts, {
    edit: { path, test: isTracked ? { before } : undefined },
    baseline: after === UNKNOWN || (isTracked && action.uncertain) ? baselineOf(session, [path]) : undefined,
  });
  return verdicts;
}

async function beforeRun(session: Session, id: string, action: Of<'shell' | 'opaque'>): Promise<Judged> {
  const { judgeCommand } = await import('../../src/judge/command.ts');
  const { workspace, sessionId } = session;
  const { project } = workspace;
  const createdByAgent = (file: string): boolean => isAgentsWork(project, sessionId, file);
  const prediction =
    action.kind === 'shell' ? judgeCommand(workspace, { ...session, ...action, createdByAgent }) : UNPREDICTED;
  if (prediction.readOnly) return [prediction.verdicts];
  const broken = action.kind === 'shell' && brokenPolicy(workspace);
  const verdicts = broken ? [broken, ...prediction.verdicts] : prediction.verdicts;
  if (!mayRun(verdicts)) return [verdicts];

  const toUser = checkBackground(workspace, sessionId);
  const command = action.kind === 'shell' ? action.command : '';
  if (rewritesFiles(command)) beforeRewriting(sceneOf(session));
  const named = otherWorktrees(project).filter(({ root, git }) => command.includes(basename(git?.top ?? root)));
  const siblings = named.map((tree) => watch(movedTo(session, tree), `${id} ${tree.root}`, prediction));
  watch(session, id, prediction, siblings);
  return [verdicts, toUser];
}

/** Takes the baseline for a command in the session's working tree, and returns the id of its record. */
function watch(session: Session, id: string, prediction: Prediction, siblings?: string[]): string {
  const { project } = session.workspace;
  const written = prediction.written.flatMap((file) => {
    const location = locate(project, file, { follow: false });
    return location?.project.root === project.root ? location.path : [];
  });
  beforeWriting(sceneOf(session), written, 'shell');
  open(session, id, prediction.verdicts, { siblings, baseline: baselineOf(session, written, prediction) });
  return id;
}

function beforeRead({ workspace, sessionId }: Session, { file }: Of<'read'>): Verdict[] {
  const verdict = judgeRead(workspace, file) ?? judgeCopyOfSecret(workspace, sessionId, file);
  return verdict ? [verdict] : [];
}

/** A search of a whole folder passes, and its output is masked. One that picks out a secret is a read of it. */
function beforeSearch({ workspace }: Session, { file, glob, showsContent }: Of<'search'>): Verdict[] {
  const names =
    glob && showsContent
      ? listFolder(file)
          .map(({ name }) => name)
          .filter(matcher([glob]))
      : [];
  const picked = names.map((name) => judgeRead(workspace, join(file, name)));
  return [judgeRead(workspace, file), ...(picked.every(Boolean) ? picked : [])].filter((verdict) => !!verdict);
}

function judge(session: Session, id: string, action: Action): Judged | Promise<Judged> {
  switch (action.kind) {
    case 'write':
      return [beforeWrite(session, id, action)];
    case 'read':
      return [beforeRead(session, action)];
    case 'search':
      return [beforeSearch(session, action)];
    case 'shell':
    case 'opaque':
      return beforeRun(session, id, action);
  }
}

export async function preToolUse(session: Session, event: Fields): Promise<Reply> {
  const [verdicts, toUser] = await judge(
    session,
    optionalText(event, 'tool_use_id') ?? '',
    actionOf(event, session.cwd),
  );
  const verdict = strictest(verdicts);
  if (!verdict) return { toUser };
  appendLog(session.workspace.project, { action: LOGGED[verdict.decision], rule: verdict.rule, subject: verdict.path });
  // One prompt covers the whole call, so it must name every file that the answer lets through.
  const others = new Set(
    askedPaths(verdicts).filter((path) => path !== verdict.path && !verdict.files?.includes(path)),
  );
  const also = verdict.decision === 'ask' && others.size > 0 ? ` The same goes for ${[...others].join(', ')}.` : '';
  return { verdict: { ...verdict, what: verdict.what + also }, toUser };
}
