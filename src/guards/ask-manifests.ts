// A package's manifest changes all day. Only the parts of it that define "passing" need the user.
import type { Policy } from '../policy/policy.ts';
import { type Settings, settingsOf } from '../syntax/settings.ts';

interface Manifest {
  /** Matches the settings of a check. What it matches is the name of their section. */
  sections: RegExp;
  /** Matches what stands before a script's name. */
  scripts?: RegExp;
}

const MANIFESTS = new Map<string, Manifest>([
  [
    'package.json',
    {
      sections:
        /^(?:jest|vitest|ava|mocha|tap|c8|nyc|eslintConfig|eslintIgnore|xo|standard|stylelint|typeCoverage|husky|lint-staged|simple-git-hooks)(?=\.|$)/,
      scripts: /^scripts\./,
    },
  ],
  ['composer.json', { sections: /^extra\.(?:phpstan|grumphp|hooks)/, scripts: /^scripts\./ }],
  [
    'pyproject.toml',
    {
      sections: /^tool\.(?:pytest|coverage|mypy|(?:based)?pyright|ty|pyrefly|ruff|pylint|flake8|bandit|tox)(?=\.)/,
      scripts:
        /^tool\.(?:poe\.tasks|pdm\.scripts|rye\.scripts|taskipy\.tasks|pixi\.tasks|hatch\.envs\.[^.]+\.scripts)\./,
    },
  ],
  ['setup.cfg', { sections: /^(?:(?:tool:)?pytest|coverage|mypy|flake8|pycodestyle|pylint|tox|testenv)\b/ }],
  [
    'Cargo.toml',
    {
      sections:
        /^(?:(?:workspace\.)?lints|profile\.test|package\.autotests|(?:lib|bin|test)\.(?:test|doctest|harness|required-features))(?=\.|$)/,
    },
  ],
]);

const CHECK_NAME =
  /(?:^|[:_.-])(?:tests?|lint|checks?|type-?check|types|tsc|verify|validate|ci|cov|coverage|e2e|spec|analy[sz]e|qa)(?:$|[:_.-])/i;
const CHECK_COMMAND =
  /(?<![\w./-])(?:jest|vitest|mocha|ava|eslint|oxlint|pytest|mypy|phpunit|phpstan|psalm|playwright test|node --test|biome (?:check|lint|ci)|tsc\b.* --noEmit)(?![\w.-])/;
const CONVENIENCE = /(?:^|[:_.-])(?:watch|fix|debug|ui|open|update|dev|format)(?:$|[:_.-](?!check))/;
const EXCUSES = /\btsc\b[^&]*(?:\|\|(?! *exit [1-9])|;|--noCheck|--strict\w* false)/;
const PLACEHOLDER = /no test specified/;

/** Words by which a setting leaves something out or lets something pass. */
export const LOOSENS =
  /ignore|exclude|omit|disable|deselect|\bf?grep\b|testNamePattern|passWithNoTests|noCheck\b|\ballow\b|\boff\b|\bfalse\b|-k\b|--co(?:llect-only)?\b|\bnot\b|test(?:Match|Regex|paths)\b.*(?:nothing|none)|":\s*0\b/i;

const manifestOf = (path: string): Manifest | undefined => MANIFESTS.get(path.slice(path.lastIndexOf('/') + 1));

export const isManifest = (path: string): boolean => manifestOf(path) !== undefined;

const scriptsIn = (settings: Settings, prefix: RegExp): Settings =>
  new Map([...settings].filter(([name]) => prefix.test(name)).map(([name, run]) => [name.replace(prefix, ''), run]));

/** The scripts that a command line runs through a package manager or a task runner. */
function calledBy(command: string, names: readonly string[]): string[] {
  const calls = command.match(
    /(?:\b(?:npm|pnpm|yarn|bun|node --run|run-[sp]|npm-run-all2?|turbo|nx|concurrently|composer|poe|pdm|hatch|task)\b|@)[^&|;]*/g,
  );
  const words =
    calls?.flatMap((call) => call.replace(/\b(?:npm|pnpm|yarn|bun):/g, ' ').match(/[\w:.*-]+/g) ?? []) ?? [];
  return names.filter((name) =>
    words.some((word) => (word.includes('*') ? name.startsWith(word.split('*')[0] || '*') : word === name)),
  );
}

function checkScripts(scripts: Settings, { verify, typecheck }: Policy): Set<string> {
  const names = [...scripts.keys()];
  const commands = [
    ...verify.map(({ run }) => run),
    ...(Array.isArray(typecheck) ? typecheck.map(({ command }) => command) : []),
  ];
  const checks = new Set(commands.flatMap((command) => calledBy(command, names)));
  for (const [name, run] of scripts) {
    if ((CHECK_NAME.test(name) || CHECK_COMMAND.test(run)) && !CONVENIENCE.test(name)) checks.add(name);
  }
  for (const name of checks) {
    if (PLACEHOLDER.test(scripts.get(name) ?? '')) checks.delete(name);
    else if (scripts.has(name))
      for (const next of [`pre${name}`, `post${name}`, ...calledBy(scripts.get(name) ?? '', names)]) checks.add(next);
  }
  return checks;
}

function changedSection(old: Settings, now: Settings, sections: RegExp): string | undefined {
  const sectionOf = (name: string): string | undefined => sections.exec(name)?.[0];
  const existing = new Set([...old.keys()].map(sectionOf));
  return [...old.keys(), ...now.keys()].find((name) => {
    if (sectionOf(name) === undefined || old.get(name) === now.get(name)) return false;
    // A tool's first section is like its first file, unless it is there to leave something out.
    return existing.has(sectionOf(name)) || LOOSENS.test(`${name} ${now.get(name)}`);
  });
}

/** The part of a manifest that defines "passing" and has changed, in words. */
export function changedCheck(path: string, before: string, after: string, policy: Policy): string | undefined {
  const [manifest, old, now] = [manifestOf(path), settingsOf(path, before), settingsOf(path, after)];
  if (!manifest || !old) return undefined;
  if (!now) return 'its syntax, which no longer parses';
  const setting = changedSection(old, now, manifest.sections);
  if (setting || !manifest.scripts) return setting && `the setting ${setting}`;
  const [had, has] = [scriptsIn(old, manifest.scripts), scriptsIn(now, manifest.scripts)];
  // A build may change freely, but where it is the type check too, it may not stop failing.
  const excused = [...had].filter(
    ([name, run]) => /\btsc\b/.test(run) && !EXCUSES.test(run) && EXCUSES.test(has.get(name) ?? ''),
  );
  const script = excused[0]?.[0] ?? [...checkScripts(had, policy)].find((name) => had.get(name) !== has.get(name));
  return script && `the script "${script}"`;
}
