// Package managers: which of their commands install, which run another program, and which edit package.json.
import { join } from 'node:path';
import { findUp } from '../../project/project.ts';
import { edit, pathOf } from '../access.ts';
import { editJson, type JsonEdit, keysOf, parseJson } from '../edits/json.ts';
import { CACHE_FOLDER, isKnown } from '../holes.ts';
import { parseOptions } from '../options.ts';
import { emit, markOpaque, type Shell, subshell } from '../shell.ts';
import type { Program, Table } from './program.ts';
import { wrapper } from './wrappers.ts';

const FOLDER = 'chdir|C|prefix|cwd|dir|directory=';

/** `npx` and its kin, which run a package's program and may download it first. */
const runPackage: Program = (shell, args) => {
  const options = parseOptions(args, 'p|package|from= c|call= w|workspace= with= no|no-install', { inOrder: true });
  const [spec = '', ...rest] = options.operands;
  const name = /belay/i.test(spec) ? 'belay' : spec.replace(/^@[^/]+\/|(?<=.)@.*/g, '');
  const installed = (folder: string): unknown => shell.trace.disk.kindOf(join(folder, 'node_modules', '.bin', name));
  markOpaque(shell);
  if (options.has('c')) return shell.trace.runScript(subshell(shell), options.value('c') ?? '', 'bash');
  if (!options.has('no') && isKnown(shell.cwd) && !findUp(shell.cwd, installed)) emit(shell, { kind: 'network' });
  return shell.trace.runProgram(subshell(shell), [name, ...rest]);
};

const runInEnvironment = wrapper(`${FOLDER} with= python= p= n= project= env-file= extra= group=`);

function editManifest(shell: Shell, args: string[]): undefined {
  const options = parseOptions(args, `${FOLDER} w|workspace=`);
  const [verb, ...fields] = options.operands;
  const edits = fields.map((field): JsonEdit => {
    const [, path = '', text] = /^([^=]*)(?:=(.*))?$/s.exec(field) ?? [];
    return {
      path: keysOf(path),
      value: verb === 'delete' ? undefined : options.has('json') ? parseJson(text ?? '') : text,
    };
  });
  const start = pathOf(shell, options.value('chdir') ?? options.value('w') ?? '.');
  const manifestIn = (folder: string): string | undefined =>
    shell.trace.disk.kindOf(join(folder, 'package.json')) && join(folder, 'package.json');
  const manifest = isKnown(start) && (shell.trace.disk.isNew(start) ? manifestIn(start) : findUp(start, manifestIn));
  if (manifest && (verb === 'set' || verb === 'delete')) edit(shell, manifest, (text) => editJson(text, edits));
}

/** Programs that matter here, and that yarn, pnpm and bun run by their bare name. */
const BINS = /^(belay|installer|claude|rimraf|shx|cross-env|dotenv)$/;

const NAMES_CACHE = /^(env GO(MOD)?CACHE|cache dir|store path|--cache|(config )?(get )?cache(-?dir|Folder)?)$/;

const manager =
  (installs: string, verbs: Table = {}): Program =>
  (outer, words) => {
    const options = parseOptions(words, `${FOLDER} F|filter= w|workspace?`, { inOrder: true });
    const [verb = '', ...args] = options.operands;
    const shell = { ...outer, cwd: pathOf(outer, options.value('chdir') ?? '.') };
    markOpaque(shell);
    if (NAMES_CACHE.test(words.join(' '))) return `${CACHE_FOLDER}\n`;
    if (args.includes('--no-commit-hooks')) emit(shell, { kind: 'skip-hooks', cwd: shell.cwd });
    if (Object.hasOwn(verbs, verb)) return verbs[verb]?.(shell, args);
    const bin = verb === 'run' ? args : options.operands;
    if (BINS.test(bin[0] ?? '')) return shell.trace.runProgram(shell, bin);
    if (/^(pnpm|yarn|bun)$/.test(shell.command[0] ?? '')) emit({ ...shell, command: bin }, { kind: 'run' });
    const isInstall = new RegExp(`^(${installs})( |$)`).test(options.operands.join(' '));
    if (isInstall && !words.some((word) => /^(--dry-run|--help|-h|--version|-v)$/.test(word)))
      emit(shell, { kind: 'install', cwd: shell.cwd });
    else if (/^(publish|view|info|audit|outdated|search|download)$/.test(verb)) emit(shell, { kind: 'network' });
    return undefined;
  };

const NODE_INSTALLS =
  'i|install|ci|add|up|update|upgrade|uninstall|un|remove|rm|dedupe|link|create|audit fix|workspace \\S+ add';
const NODE_VERBS: Table = {
  exec: runPackage,
  x: runPackage,
  dlx: runPackage,
  pkg: editManifest,
  'set-script': (shell, [name, script]) => editManifest(shell, ['set', `scripts[${name}]=${script}`]),
};

export const PACKAGE_MANAGERS: Table = {
  'npm pnpm': manager(NODE_INSTALLS, NODE_VERBS),
  yarn: manager(`|${NODE_INSTALLS}`, NODE_VERBS),
  'npx pnpx bunx uvx': runPackage,
  'pip pipx pipenv poetry pdm uv conda mamba hatch': manager(
    '(pip |tool )?(install|uninstall|sync)|add|remove|lock|update|upgrade',
    { run: runInEnvironment },
  ),
  cargo: manager('add|install|remove|update|fetch|generate-lockfile'),
  go: manager('get|install|mod (tidy|download|vendor)'),
  'bundle bundler': manager('|install|add|update|lock', { exec: runInEnvironment }),
  'gem composer dotnet': manager('install|uninstall|require|update|add|remove|restore|tool install'),
  'apt apt-get dnf yum apk brew choco winget scoop snap': manager('install|add|upgrade|update|remove|purge'),
};

/** Bun is a package manager and an interpreter in one. */
export const bunAsManager: Program = manager(NODE_INSTALLS, NODE_VERBS);
