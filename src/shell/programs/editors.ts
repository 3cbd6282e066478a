// Programs that transform text, in a stream or in place.
import { applyPatch, parsePatch, reversePatch, type StructuredPatch } from 'diff';
import { edit, expose, kindOf, peek, remove, write } from '../access.ts';
import { editJson, jqEdits } from '../edits/json.ts';
import { runSed } from '../edits/sed.ts';
import { parseSed } from '../edits/sed-script.ts';
import { asLines, derivedFrom, HOLE, inAnyOrder, isCertain, isKnown, linesOf, UNORDERED } from '../holes.ts';
import { inBoundedTime } from '../limits.ts';
import { parseOptions } from '../options.ts';
import { markOpaque, mayLookUp, type Shell, spend, subshell, takeInput } from '../shell.ts';
import { transfer } from '../transfer.ts';
import { environment } from './builtins.ts';
import { discard, EVERYTHING } from './git/discard.ts';
import type { Program, Table } from './program.ts';
import { distrustHoles, readAll } from './readers.ts';

/** Applies `change` to files in place, or else to what they print. In place, `backup` is a copy's suffix or empty. */
export function transform(
  shell: Shell,
  words: readonly string[],
  backup: string | undefined,
  change: (text: string) => string | undefined,
): string {
  const bounded = (text: string): string | undefined => {
    spend(shell, 10 + text.length / 1000);
    return inBoundedTime(() => change(text));
  };
  if (backup === undefined) {
    const text = readAll(shell, words);
    const canRun = isCertain(text) && (mayLookUp(shell, 'contents') || words.length === 0);
    return (canRun ? bounded(text) : undefined) ?? derivedFrom(text);
  }
  for (const word of words) {
    if (backup && kindOf(shell, word) === 'file') transfer(shell, word, word + backup);
    edit(shell, word, bounded);
  }
  return '';
}

const sed: Program = (shell, args) => {
  // BSD's sed takes the suffix as a word of its own.
  const words = args.filter((arg, at) => !(/^-[a-zA-Z]*i$/.test(args[at - 1] ?? '') && /^(\.\w+)?$/.test(arg)));
  const options = parseOptions(
    words,
    'e|expression= f|file= i|in-place? n|quiet|silent E|r|regexp-extended z|null-data l=',
  );
  const hasScript = options.has('e', 'f');
  const script = hasScript ? options.values('e').join('\n') : (options.operands[0] ?? '');
  const files = options.operands.slice(hasScript ? 0 : 1);
  const commands = options.has('f') ? undefined : parseSed(script);
  distrustHoles(shell, args);
  if (!commands || !isKnown(script)) markOpaque(shell);
  for (const { name, text } of commands ?? []) {
    if (/[rR]/.test(name)) expose(shell, text);
    if (/[wW]/.test(name)) write(shell, text, HOLE);
    if (name === 'e' || (name === 's' && /[ew]/.test(text))) markOpaque(shell);
  }
  const canRun = commands && isKnown(script) && !options.has('z');
  const syntax = options.has('E') ? 'extended' : 'basic';
  return transform(shell, files, options.value('i'), (text) =>
    canRun ? runSed(commands, text, syntax, options.has('n')) : undefined,
  );
};

/** An awk script that only replaces text, as the sed script that does the same. */
function asSed(script: string): string | undefined {
  const [, all, pattern, replacement] =
    /^\{ *(g?)sub\(\/((?:\\.|[^\\/])+)\/, *"([^"\\]*)"\) *(?:;? *\} *1|; *print *;? *\})$/.exec(script.trim()) ?? [];
  return pattern && `s/${pattern}/${replacement?.replaceAll('/', '\\/')}/${all}`;
}

/** `field` is a number or `NF`. This is how names are taken out of a listing. */
function fieldsOf(text: string, field: string): string {
  const at = field === 'NF' ? -1 : Number(field) - 1;
  return asLines(linesOf(inAnyOrder(text)).map((line) => line.trim().split(/\s+/).at(at) ?? '')) + UNORDERED;
}

const awk: Program = (shell, args) => {
  const options = parseOptions(args, 'F= v= f|file= i|include= e|source=');
  const script = options.has('f', 'e') ? options.values('e').join('\n') : (options.operands[0] ?? '');
  const files = options.operands.slice(options.has('f', 'e') ? 0 : 1).filter((word) => !/^\w+=/.test(word));
  const code = script.replace(/"(?:\\.|[^"\\])*"/g, '""');
  distrustHoles(shell, args);
  const actsOutside = /system|getline|@/.test(code) || /(?:^|[^|])\|(?!\|)|>/.test(code.slice(code.search(/print|$/)));
  if (actsOutside || !isKnown(script) || options.has('f', 'i')) markOpaque(shell);
  for (const [, command = ''] of script.matchAll(/\bsystem\("([^"]*)"\)/g))
    shell.trace.runScript(subshell(shell), command, 'bash');
  for (const [, word = ''] of script.matchAll(/\bgetline[\w ]{0,40}< *"([^"]+)"/g)) expose(shell, word);
  // What it prints is unknown, apart from the lines that its script spells out.
  const spelled = [...script.matchAll(/\bprint +"([^"\\]*)"/g)].map(([, line]) => `\n${line}\n${HOLE}`).join('');
  const field = options.names.length === 0 && /^\{ *print \$([1-9]|NF) *;? *\}$/.exec(script.trim())?.[1];
  if (field && files.length === 0 && isKnown(shell.input.text)) return fieldsOf(takeInput(shell), field);
  const replacing = isKnown(script) && !options.has('v') ? asSed(script) : undefined;
  const commands = replacing ? parseSed(replacing) : undefined;
  return transform(shell, files, options.value('i') === 'inplace' ? '' : undefined, (text) =>
    commands ? runSed(commands, text, 'extended', false) : HOLE + spelled,
  );
};

const jq: Program = (shell, args) => {
  const variables = new Map<string, string>();
  const words = [...args];
  for (let at = 0; at < words.length; at++) {
    if (!/^--(arg|argjson|rawfile|slurpfile)$/.test(words[at] ?? '')) continue;
    const [flag = '', name = '', value = ''] = words.splice(at--, 3);
    if (flag === '--arg') variables.set(name, value);
    if (flag.endsWith('file')) expose(shell, value);
  }
  const options = parseOptions(words, 'indent= i|inplace|in-place o= p=');
  const [filter = '.', ...files] = options.operands.filter((word, at) => at > 0 || !/^(e|eval)$/.test(word));
  if (/^\s*(env|\$ENV)\b/.test(filter)) return environment(shell);
  if (shell.command[0] === 'yq') markOpaque(shell);
  const isPlain = options.names.every((name) => /^(indent|tab|i|r)$/.test(name));
  return transform(shell, files, options.value('i'), (text) => {
    const edits = isPlain ? jqEdits(filter, variables) : undefined;
    return edits && editJson(text, edits);
  });
};

function patchesIn(text: string): StructuredPatch[] {
  try {
    return isKnown(text) ? parsePatch(text) : [];
  } catch {
    return [];
  }
}

/** `git diff | git apply -R` is a checkout by another name, unless the diff is between commits. */
function undoPipedDiff(shell: Shell): void {
  const [program, verb, ...args] = shell.input.from ?? [];
  if (program !== 'git' || verb !== 'diff') return;
  const words = parseOptions(args).operands.filter((word) => word !== 'HEAD');
  if (words.every((word) => kindOf(shell, word)))
    discard(
      shell,
      words.length > 0 ? words : EVERYTHING,
      args.some((arg) => /^(HEAD|--cached|--staged)$/.test(arg)) ? ['staged', 'unstaged'] : ['unstaged'],
    );
}

/** Applies a unified diff. `strip` is how many leading folders of its paths are dropped. */
export function applyDiff(shell: Shell, text: string, how: { strip: number; reverses: boolean; file?: string }): void {
  markOpaque(shell);
  if (how.reverses) undoPipedDiff(shell);
  for (const given of patchesIn(text)) {
    const patch = how.reverses ? reversePatch(given) : given;
    const [before, after] = [patch.oldFileName, patch.newFileName].map((name) =>
      !name || name === '/dev/null' ? undefined : (how.file ?? name.split('/').slice(how.strip).join('/')),
    );
    if (!after) remove(shell, before ?? '');
    else if (!before) write(shell, after, applyPatch('', patch) || HOLE);
    else if (kindOf(shell, after)) edit(shell, after, (old) => applyPatch(old, patch) || undefined);
  }
}

const patch: Program = (shell, args) => {
  const options = parseOptions(args, 'p|strip= i|input= R|reverse dry-run d|directory= o|output=');
  const [file, diff = options.value('i') ?? '-'] = options.operands;
  markOpaque(shell);
  if (options.has('dry-run', 'd', 'o')) return;
  applyDiff(shell, peek(shell, diff), { strip: Number(options.value('p') ?? 0), reverses: options.has('R'), file });
};

/** Editors that are driven by a script, which can print the file as well as change it. */
const lineEditor: Program = (shell, args) => {
  markOpaque(shell);
  const typed = takeInput(shell).match(/^[\d$,]*[aic]\n(.*?\n)\.$/ms)?.[1];
  for (const word of parseOptions(args, 'c|cmd= u= S=').operands.filter((operand) => !operand.startsWith('+'))) {
    expose(shell, word);
    edit(shell, word, () => typed && `${HOLE}\n${typed}${HOLE}`);
  }
};

export const EDITORS: Table = {
  'sed gsed': sed,
  'awk gawk mawk nawk': awk,
  'jq yq': jq,
  patch,
  'ed ex vi vim nvim nano': lineEditor,
};
