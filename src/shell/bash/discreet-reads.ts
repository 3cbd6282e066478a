// Ways to read a file of settings that show no value: listing its names, counting it, or keeping one in a variable.
import type { PipelineNode, Redirection, Word } from 'unbash';
import { kindOf } from '../access.ts';
import { HOLE, isKnown, LOADED } from '../holes.ts';
import { retract, type Shell, subshell } from '../shell.ts';
import { load, settingsIn } from '../variables.ts';

/** Commands that print nothing of what follows a line's first `=`. A tab ends each word. */
const DROPS_VALUES = [
  /cut\t(-d\t?=\t-f\t?1|-f\t?1\t-d\t?=)\t/,
  /awk\t-F\t?=\t(?![^\t]*(system|getline|sub\(|\$1 *=[^=]))[^{\t]*\{ *print \$1([ ,]*("[^"\t]*"|length\(\$2\)))* *\}\t/,
  /grep\t-(oP|Po)\t\^(\\w|\[[\w^=-]+\])[*+]\(\?==\)\t/,
  /grep\t(-E\t)?-E?oE?\t\^\[(\^=|(A-Z|a-z|0-9|_)+)\]([*+]|\\\+)=?\t/,
  /(wc(\t-[lcw])?|(md5|sha\d+)sum|grep\t-[iE]*[cq][iE]*)\t/,
];
const OPERANDS = /^([^-\t][^\t]*\t)*$/;
const SUBSTITUTION = /\$\(|`|[<>]\(/;

const targetOf = (redirect: Redirection): Word | undefined =>
  redirect.type === 'Redirect' ? redirect.target : undefined;
const isDiscarding = (redirect: Redirection): boolean =>
  redirect.operator.endsWith('>') && targetOf(redirect)?.value === '/dev/null';
const isDuplicating = (redirect: Redirection): boolean =>
  redirect.operator === '>&' && targetOf(redirect)?.value === '1';

function dropsValues(words: readonly string[]): boolean {
  const line = `${words.join('\t')}\t`;
  return DROPS_VALUES.some((command) => {
    const match = command.exec(line);
    return match?.index === 0 && OPERANDS.test(line.slice(match[0].length));
  });
}

const isEditor = ({ command: [name] }: Shell): boolean => name === 'sed' || name === 'perl';

/** Whether sed or Perl, run on `settings`, prints the same whatever their values are. */
function ignoresValues(shell: Shell, settings: string): boolean {
  if (!isEditor(shell)) return false;
  const words = shell.command.filter((word, at) => at === 0 || kindOf(shell, word) !== 'file');
  const count = shell.trace.effects.length;
  const [real = HOLE, other] = [settings, settings.replace(/=.+/g, '=other')].map((text) =>
    shell.trace.runProgram(subshell(shell, { input: { text } }), words),
  );
  retract(shell, count, () => true);
  return isKnown(real) && real === other;
}

/** Whether each loaded secret in a text stands after its name, as in a listing of the environment. */
export const namesItsSecrets = (text: string): boolean => !text.replaceAll(`=${LOADED}`, '').includes(LOADED);

/** What a stage of a pipeline lets through of such a text. */
export function withoutDropped(shell: Shell, output: string): string {
  const drops = output.includes(LOADED) && (dropsValues(shell.command) || ignoresValues(shell, 'NAME=a1=B2\n'));
  return drops ? output.replaceAll(LOADED, HOLE) : output;
}

/** Whether a stage of a pipeline hands whole lines to the next, and to nothing else. */
export const passesLinesOn = (stage: PipelineNode): boolean =>
  stage.type === 'Command' &&
  /^(cat|grep|sort)$/.test(stage.name?.value ?? '') &&
  stage.redirects.every((redirect) => isDiscarding(redirect) || isDuplicating(redirect)) &&
  stage.args.every((arg) => arg.type === 'Word' && !SUBSTITUTION.test(arg.value) && !/^-(?![vEin]+$)/.test(arg.value));

/** Takes back the reads after the first `count` effects, where `stage`, which has just run, lets out no value. */
export function allowDiscreet(shell: Shell, stage: PipelineNode, count: number): void {
  const { effects } = shell.trace;
  if (stage.type !== 'Command' || !effects.slice(count).some(({ kind }) => kind === 'read')) return;
  const words = [...stage.args, ...stage.redirects.map(targetOf)];
  if (words.some((word) => word?.type !== 'Word' || SUBSTITUTION.test(word.value))) return;
  const isSilenced = passesLinesOn(stage) && stage.redirects.some((each) => isDiscarding(each) && !each.descriptor);
  const isKnownToDrop = isSilenced || dropsValues(shell.command);
  if (!isKnownToDrop && !isEditor(shell)) return;
  const isKeptBack = (file: string): boolean => {
    const text = settingsIn(shell, file);
    return text !== undefined && (isKnownToDrop || ignoresValues(shell, text));
  };
  const files = new Set(effects.slice(count).flatMap((effect) => (effect.kind === 'read' ? effect.file : [])));
  const keptBack = new Set([...files].filter(isKeptBack));
  retract(shell, count, (effect) => effect.kind === 'read' && keptBack.has(effect.file));
}

/** A substitution that picks a value out of a file, at its `=`, as in `$(grep TOKEN .env | cut -d= -f2)`. */
const PICKS_VALUE = /^\$\((cat \S+ *\| *)?(grep|sed|awk) [^;&<>\n]*\)$/;
const PICKERS = /^(cat|grep|sed|awk|cut|tr|head|tail|xargs|echo)$/;

/** A substitution's output. One that picks a value out of a secret loads it, as `source` would. */
export function captured(shell: Shell, source: string, run: () => string): string {
  const { effects, loaded } = shell.trace;
  const [count, loadedBefore] = [effects.length, loaded.length];
  const text = run();
  if (!source.includes('=') || !PICKS_VALUE.test(source.replace(' 2>/dev/null', ''))) return text;
  if (!effects.slice(count).every(({ by }) => PICKERS.test(by[0] ?? ''))) return text;
  retract(shell, count, (effect) => effect.kind === 'read' && load(shell, effect.file));
  return loaded.length > loadedBefore ? LOADED : text;
}
