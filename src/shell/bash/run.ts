// Walks Bash's syntax. Each function returns what its node prints.
import { type AndOr, type CompoundList, type ParsedScript, type PipelineNode, parse, type Statement } from 'unbash';
import { test } from '../conditions.ts';
import { emit, markMayFail, markOpaque, nested, type Shell, subshell } from '../shell.ts';
import { runCommand } from './command.ts';
import { allowDiscreet, namesItsSecrets, passesLinesOn, withoutDropped } from './discreet-reads.ts';
import { conditionOf, runAndOr, runCase, runIf } from './flow.ts';
import { runFor, runUnknownRounds, runWhile } from './loops.ts';
import { redirected } from './redirects.ts';
import { joined, type Walk } from './walk.ts';
import { Expander } from './words.ts';

const expanderOf = (shell: Shell): Expander => new Expander(shell, runParsed);

const WALK: Walk = { run: runNode, expander: expanderOf };

export const runBash = (shell: Shell, script: string): string => runParsed(shell, parse(script), script);

function runParsed(shell: Shell, script: ParsedScript, source: string): string {
  if (script.errors?.length) {
    markOpaque(shell);
    emit(shell, { kind: 'malformed', script: source });
  }
  return runList(shell, script);
}

const runList = (shell: Shell, { commands }: { commands: readonly Statement[] }): string =>
  nested(shell, () =>
    joined(
      commands.map(({ command, background }) => {
        // What is jumped over is not judged, so the sweep must still follow.
        if (shell.jump) return markOpaque(shell) ?? '';
        shell.trace.detaches ||= Boolean(background);
        return runNode(background ? subshell(shell) : shell, command);
      }),
    ),
  );

function runPipeline(shell: Shell, stages: readonly PipelineNode[]): string {
  const count = shell.trace.effects.length;
  let input: Shell['input'] = { text: shell.input.text };
  let hasWholeLines = true;
  let hasNames = false;
  for (const stage of stages) {
    const inner = subshell(shell, { input });
    const output = runNode(inner, stage);
    input = { text: hasNames ? withoutDropped(inner, output) : output, from: inner.command };
    hasNames = namesItsSecrets(output) || (hasNames && passesLinesOn(stage));
    if (hasWholeLines) allowDiscreet(inner, stage, count);
    hasWholeLines &&= passesLinesOn(stage);
  }
  return input.text;
}

function runNode(shell: Shell, node: PipelineNode | AndOr | CompoundList): string {
  switch (node.type) {
    case 'Command':
      return runCommand(WALK, shell, node);
    case 'Pipeline': {
      const [only, ...more] = node.commands;
      if (only && more.length === 0) {
        const output = runNode(shell, only);
        const isNegated = node.prefixes.filter(({ type }) => type === 'Negation').length % 2 === 1;
        if (isNegated) markMayFail(shell);
        if (isNegated && shell.succeeded !== undefined) shell.succeeded = !shell.succeeded;
        return output;
      }
      shell.succeeded = undefined;
      return runPipeline(shell, node.commands);
    }
    case 'AndOr':
      return runAndOr(WALK, shell, node);
    case 'CompoundList':
      return runList(shell, node);
    case 'BraceGroup':
      return runList(shell, node.body);
    case 'Subshell':
      shell.succeeded = undefined;
      return runList(subshell(shell), node.body);
    case 'Redirected':
      shell.command = node.command.type === 'While' ? ['while'] : [];
      return redirected(shell, expanderOf(shell), node.redirects, () => runNode(shell, node.command));
    case 'If':
      return runIf(WALK, shell, node);
    case 'For':
    case 'Select':
      return runFor(WALK, shell, node);
    case 'While':
      return runWhile(WALK, shell, node);
    case 'ArithmeticFor':
      for (const part of [node.initialize, node.test, node.update]) if (part) expanderOf(shell).visit(part);
      return runUnknownRounds(WALK, shell, node.body);
    case 'Case':
      return runCase(WALK, shell, node);
    case 'Function':
      shell.functions.set(node.name.value, node.body);
      shell.succeeded = undefined;
      return '';
    case 'Coproc':
      shell.trace.detaches = true;
      return runNode(subshell(shell), node.body);
    case 'TestCommand':
    case 'ArithmeticCommand': {
      const condition =
        node.type === 'TestCommand' && node.expression && conditionOf(expanderOf(shell), node.expression);
      shell.succeeded = undefined;
      markMayFail(shell);
      if (!condition) expanderOf(shell).visit(node);
      return condition ? test(shell, condition) : '';
    }
  }
}
