/** Names that only ever hold what a tool can make again. */
const CACHE =
  /^(node_modules|__pycache__|\.(pytest|mypy|ruff|parcel)[_-]cache|\.(tox|nox|venv|next|nuxt|turbo|svelte-kit|nyc_output|eslintcache|coverage|DS_Store)|.+\.(egg-info|py[co]|tsbuildinfo))$/;
/** Names that usually do, though a folder of sources may have one too. */
const OUTPUT = /^(dist|build|out|target|coverage|htmlcov|venv|test-results|playwright-report)$/;

/** Where package managers and compilers keep their downloads and their output, outside any project. */
const TOOL_CACHE =
  /\/(\.cache|Library\/Caches|var\/cache|var\/lib\/apt\/lists)\/.|\/(_cacache|_npx|npm-cache|pip\/[Cc]ache|Yarn\/Cache|go-build|DerivedData|\.gradle\/caches|\.m2\/repository|\.cargo\/registry)(\/|$)/;

export const isToolCache = (path: string): boolean =>
  TOOL_CACHE.test(path.replaceAll('\\', '/')) && !path.includes('..');

const namesIn = (path: string): string[] => path.split(/[\\/]/).filter(Boolean);

export const isInCache = (path: string): boolean => namesIn(path).some((name) => CACHE.test(name));

/** Whether a path is in a cache or names a folder of build output. */
export const isBuildOutput = (path: string): boolean => isInCache(path) || OUTPUT.test(namesIn(path).at(-1) ?? '');

/** Whether a path from the top of the project is in a cache or under its build output. */
export const isInBuildOutput = (path: string): boolean => isInCache(path) || OUTPUT.test(namesIn(path)[0] ?? '');
