// After a call, failed ones included.
import { join } from 'node:path';
import { type Baseline, type Run, SHORT_RUN_MS, SLACK_MS } from '../../src/judge/sweep.ts';
import { lstat, readText } from '../../src/project/files.ts';
import { openProject } from '../../src/project/project.ts';
import { normalize } from '../../src/project/text.ts';
import type { Text } from '../../src/snapshot/differences.ts';
import { noteActivity } from '../../src/state/activity.ts';
import { recordAuthorship } from '../../src/state/authorship.ts';
import { type Call, closeCall, readCall } from '../../src/state/calls.ts';
import { recordConsent } from '../../src/state/consents.ts';
import { maskOutput } from '../features/masking.ts';
import { afterSweptCall } from '../features/sweep.ts';
import { afterTypecheckedCall } from '../features/typecheck.ts';
import { type Fields, fieldsOf, optionalText } from '../input.ts';
import { faultNotice, type Reply, together } from '../reply.ts';
import { movedTo, type Notice, type Session } from '../session.ts';
import { isFileTool } from '../tools.ts';

const CLONES = /\b(?:git|gh repo) clone\b/;

function runOf(session: Session, call: Call, event: Fields): Run {
  const end = Date.now() - process.uptime() * 1000;
  const duration = typeof event.duration_ms === 'number' ? event.duration_ms : end - call.time;
  const command = optionalText(fieldsOf(event.tool_input), 'command');
  return { ...session, end, duration, command, approved: call.asked };
}

/** What a file tool made of a test. The user may have saved the file just before or after, and that part is theirs. */
function editOf(event: Fields, earlier: string | null, onDisk: string | null): Record<'before' | 'after', Text> {
  const textIn = (fields: unknown, key: string): string | undefined => {
    const text = optionalText(fieldsOf(fields), key);
    return text && normalize(text);
  };
  const before = textIn(event.tool_response, 'originalFile') || earlier;
  const [from, to] = [textIn(event.tool_input, 'old_string'), textIn(event.tool_input, 'new_string')];
  const isSingle = from !== undefined && (from === '' || before?.split(from).length === 2);
  const edited = isSingle && to !== undefined ? (from ? before?.replace(from, () => to) : to) : undefined;
  const written = textIn(event.tool_input, 'content') ?? edited;
  // A formatter or a linter's fix may have run too, but those add no words, and the file stays the agent's.
  const wordsIn = (text: Text): number => text?.match(/\w+/g)?.length ?? 0;
  const hasMore = written !== undefined && written !== onDisk && wordsIn(onDisk) > wordsIn(written);
  return { before, after: hasMore ? written : onDisk };
}

async function afterWritingCall(home: Session, call: Call<Baseline>, event: Fields): Promise<Notice> {
  if (!lstat(call.root)) {
    closeCall(home.workspace.project, call.id); // The command removed that worktree.
    return {};
  }
  const session = call.root === home.workspace.project.root ? home : movedTo(home, openProject(call.root));
  const { project } = session.workspace;
  const { id, edit, baseline, sessionId } = call;
  const run = runOf(session, call, event);
  // File times come from a coarser clock, which can lag by a few milliseconds.
  const from = Math.max(call.time - 20, run.end - run.duration - SLACK_MS);
  noteActivity(project, sessionId, [
    {
      kind: 'ran',
      from,
      to: run.end,
      path: edit?.path,
      clones: CLONES.test(run.command ?? '') || undefined,
      isLong: run.duration >= SHORT_RUN_MS || undefined,
    },
    // An edit is swept where the first door could not tell its result.
    ...(edit && baseline ? [{ kind: 'scripted', path: edit.path, time: run.end } as const] : []),
  ]);
  const swept = baseline ? afterSweptCall(session, baseline, run, event) : {};
  if (edit?.test) {
    const change = editOf(event, edit.test.before, readText(join(project.root, edit.path)));
    recordAuthorship(project, { path: edit.path, ...change }, sessionId);
  }
  for (const path of call.asked) recordConsent(project, path, sessionId);
  closeCall(project, id);
  return together(swept, await afterTypecheckedCall(session, { id, path: edit?.path, durationMs: run.duration }));
}

/** A command that names another worktree has a record for that one too. What it committed there is judged first. */
async function afterCall(session: Session, id: string, event: Fields): Promise<Notice> {
  const call = readCall<Baseline>(session.workspace.project, id);
  if (!call) return {};
  const notices: Notice[] = [];
  for (const other of call.siblings ?? []) notices.push(await afterCall(session, other, event));
  return together(...notices, await afterWritingCall(session, call, event));
}

export async function postToolUse(session: Session, event: Fields): Promise<Reply> {
  const { output, ...masked } = isFileTool(event) ? {} : maskOutput(session, event);
  // A fault in the sweep must not cost the masking.
  const notice = await afterCall(session, optionalText(event, 'tool_use_id') ?? '', event).catch(faultNotice);
  return { ...together(notice, masked), output };
}
