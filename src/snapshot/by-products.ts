// What tools leave in a project that does not ignore it: builds, reports, and other people's packages.
import { posix } from 'node:path';
import type { PathClasses } from '../policy/classes.ts';
import { gitList } from '../project/git.ts';
import type { Project } from '../project/project.ts';
import type { TurnChange } from './turn.ts';

/** Each matches a path up to the folder or file that a tool makes. */
const BUILT =
  /^(?:build|out|target|coverage|htmlcov|\.?te?mp)(?=\/)|^(?:.*?\/)?(?:dist|obj|bin\/(?:Debug|Release)|test-results|playwright-report|__diff_output__|\.(?:next|nuxt|svelte-kit|turbo|hypothesis|nyc_output|cache|auth))(?=\/)/;
const REPORTED =
  /^(?:.*?\/)?(?:(?:out|outputs?|te?mp|logs?|reports?|results?|artifacts|coverage|screenshots)(?=\/)|(?:junit|report|results?|\.?coverage|\.\w+cache)(?:\.\w+)?$|[^/]*\.(?:log|tmp|db|sqlite3?)$)/;

const DATA = /(?:^|\/)\.?[^./]+$|\.(?:jsonl?|xml|html|txt|csv|info|log|tmp|db|sqlite3?|png|jpe?g|pdf|webm|zip)$/;
const EXPECTED = /fixture|expected|golden|snap|baseline|testdata/i;

/** Whether a file among the tests is neither code nor named as what a test expects. */
export const isPlainData = (path: string): boolean => DATA.test(path) && !EXPECTED.test(path);

/** The folder or file by whose name a path is the output of a build or a test run, unless git tracks that. */
export const outputPlace = (path: string): string | undefined =>
  (BUILT.exec(path) ?? (isPlainData(path) ? REPORTED.exec(path) : null))?.[0];

/** Whether a commit has a file, or a folder with more than a placeholder in it. Asks git once, at first use. */
export function committedPaths(project: Project, commit: string | null = 'HEAD'): (path: string) => boolean {
  if (!project.git) return () => true;
  const list = (): Set<string> => {
    const paths = new Set(['.']);
    for (const file of commit ? gitList(project.root, ['ls-tree', '-z', '-r', '--name-only', commit]) : []) {
      if (/\.git(?:keep|ignore)$/.test(file)) continue;
      for (let path = file; !paths.has(path); path = posix.dirname(path)) paths.add(path);
    }
    return paths;
  };
  let known: Set<string> | undefined;
  return (path) => {
    known ??= list();
    return known.has(path);
  };
}

const INSTALLED = /^(?:vendor(?:ed)?|third[_-]party|v?env\/(?:bin|Scripts))\//;
const MANIFEST = /(?:^|\/)(?:pyvenv\.cfg|setup\.py|go\.mod|pom\.xml|Gemfile|LICEN[CS]E[^/]*|[^/]+\.dist-info\/RECORD)$/;
const EMITTED = /\.(?:d\.ts|js)$/;

/**
 * Whether a file that a command changed since `head` is none of the agent's writing: it is installed, built or
 * compiled, or came with a package that a command unpacked into a new folder.
 */
export function byProducts(
  { project, classes }: { project: Project; classes: PathClasses },
  head: string | null,
  changes: readonly TurnChange[],
): (path: string) => boolean {
  const isOld = committedPaths(project, head);
  const changed = new Set(changes.map(({ path }) => path));
  const packages = changes
    .filter(({ path, before, scripted }) => scripted && before === null && (classes.ask(path) || MANIFEST.test(path)))
    .map(({ path }) => posix.dirname(path.replace(/\/RECORD$/, '')))
    .filter((folder) => !isOld(folder));
  const exists = (path: string): boolean => changed.has(path) || isOld(path);
  const isCompiled = (path: string): boolean => {
    const has = (ending: string): boolean => exists(path.replace(EMITTED, ending));
    return EMITTED.test(path) && !isOld(path) && (has('.ts') || has('.tsx') || (has('.js') && has('.d.ts')));
  };
  return (path) =>
    INSTALLED.test(path) ||
    !isOld(outputPlace(path) ?? '.') ||
    isCompiled(path) ||
    packages.some((folder) => path.startsWith(`${folder}/`));
}
