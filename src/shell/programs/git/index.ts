import { exposeIfFile, pathOf } from '../../access.ts';
import { HOLE } from '../../holes.ts';
import { parseOptions } from '../../options.ts';
import { emit, markOpaque, nested, type Shell, subshell } from '../../shell.ts';
import { lookUp } from '../../variables.ts';
import { lookUpIn, type Program } from '../program.ts';
import { HISTORY } from './history.ts';
import { currentBranch, gitPaths, isQuery, QUERIES } from './queries.ts';
import { REMOTES } from './remotes.ts';
import { WORKING_TREE } from './working-tree.ts';

const GLOBAL = 'C= c= git-dir= work-tree= namespace= config-env=';
const queryNamed = lookUpIn(() => [QUERIES]);
const changeNamed = lookUpIn(() => [WORKING_TREE, HISTORY, REMOTES]);

const RUNS_HOOKS = /^(commit|push|merge|rebase|pull|am|cherry-pick|revert)$/;
const USES_NETWORK = /^(clone|fetch|pull|push|ls-remote)$/;
/** Each variable with the values that switch a hook manager off. */
const HOOK_SWITCHES: Record<string, RegExp> = {
  HUSKY: /^0$/,
  HUSKY_SKIP_HOOKS: /^(1|true)$/,
  LEFTHOOK: /^(0|false)$/,
  LEFTHOOK_EXCLUDE: /./,
  SKIP: /./,
  SKIP_SIMPLE_GIT_HOOKS: /^1$/,
  OVERCOMMIT_DISABLE: /^1$/,
  GIT_CONFIG_PARAMETERS: /core\.hookspath/i,
  GIT_CONFIG_KEY_0: /core\.hookspath/i,
};

function skipsHooks(shell: Shell, verb: string, args: string[], settings: readonly string[]): boolean {
  const spec = 'm|message= F|file= C= c= t= S? u? o|push-option= author= date= no-verify';
  const options = parseOptions(args, verb === 'commit' ? spec.replace('o|push-option= ', '') : spec);
  return (
    options.has('no-verify') ||
    (verb === 'commit' && options.has('n')) ||
    settings.some((setting) => /^core\.hookspath=/i.test(setting)) ||
    Object.entries(HOOK_SWITCHES).some(
      ([name, off]) => shell.variables.has(name) && off.test(lookUp(shell, name)?.[0] ?? ''),
    )
  );
}

/** No alias hides a command of git's own, and these are too common to start a process for. */
const OTHER_VERBS = /^(init|pull|tag|revert|cherry-pick|am|bisect|submodule|archive|lfs|symbolic-ref)$/;

function aliasOf(shell: Shell, verb: string, settings: readonly string[]): string | undefined {
  if (queryNamed(verb) || changeNamed(verb) || OTHER_VERBS.test(verb)) return undefined;
  const key = `alias.${verb}`;
  const given = settings.find((setting) => setting.startsWith(`${key}=`))?.slice(key.length + 1);
  const { aliases } = shell.trace;
  if (!given && !aliases.has(key)) aliases.set(key, gitPaths(shell, ['config', '-z', '--get', key])[0]);
  return given ?? aliases.get(key);
}

export const git: Program = (outer, words) => {
  const global = parseOptions(words, GLOBAL, { inOrder: true });
  const [verb = 'help', ...args] = global.operands;
  const settings = [...global.values('c'), ...global.values('config-env')];
  const shell = subshell(outer);
  for (const folder of [...global.values('C'), ...global.values('work-tree')]) shell.cwd = pathOf(shell, folder);
  if (settings.some((setting) => !/^(color\.|core\.quotepath|core\.pager=(cat)?$)/i.test(setting))) markOpaque(shell);

  const alias = aliasOf(shell, verb, settings);
  if (alias) {
    const script = [alias.startsWith('!') ? alias.slice(1) : `git ${alias}`, '"$@"'].join(' ');
    shell.variables.set('@', args);
    return nested(shell, () => shell.trace.runScript(shell, script, 'bash'));
  }
  if (args[0] === '--help' || args[0] === '-h') return HOLE;
  if (USES_NETWORK.test(verb)) emit(shell, { kind: 'network' });
  if (verb === 'config') exposeIfFile(shell, parseOptions(args, 'f|file=').value('f') ?? '');
  const query = queryNamed(verb);
  if (query || isQuery(verb, args)) return currentBranch(shell, global.operands) ?? query?.(shell, args) ?? HOLE;

  markOpaque(shell);
  if (!/^(clone|fetch|archive)$/.test(verb)) emit(shell, { kind: 'change-repository', cwd: shell.cwd });
  if (RUNS_HOOKS.test(verb) && skipsHooks(shell, verb, args, settings))
    emit(shell, { kind: 'skip-hooks', cwd: shell.cwd });
  return changeNamed(verb)?.(shell, args) ?? HOLE;
};
