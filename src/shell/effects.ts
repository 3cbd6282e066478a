/** Which uncommitted files a command throws away. */
export type Uncommitted = 'staged' | 'unstaged' | 'untracked' | 'ignored';

/** What a command does, apart from writing files. Paths are absolute, and any text may have holes. */
export type Action =
  /** A program starts. A wrapper and what it wraps are one action each. */
  | { kind: 'run' }
  /** A file's content is shown or copied. With `bySearch`, a search of its folder shows it where no mask can follow. */
  | { kind: 'read'; file: string; bySearch?: boolean }
  | { kind: 'delete'; path: string; recursive: boolean }
  /** A file's permissions or owner change. */
  | { kind: 'alter'; path: string; recursive: boolean }
  | { kind: 'move-folder'; path: string }
  | { kind: 'discard'; cwd: string; pathspecs: string[]; files: Uncommitted[] }
  /** Without a `stash`, all of them. */
  | { kind: 'drop-stash'; cwd: string; stash?: string }
  /** A branch is deleted, or moved to `keeping`. */
  | { kind: 'drop-branch'; cwd: string; branch: string; keeping?: string }
  /** Among `branches`, `HEAD` is the current one and `*` is all. `folder` is a remote that is seen to be on this machine. */
  | {
      kind: 'push';
      cwd: string;
      folder?: string;
      branches: string[];
      force?: 'always' | 'with-lease';
      deletes: boolean;
    }
  | { kind: 'erase-history' | 'skip-hooks' | 'change-repository' | 'install'; cwd: string }
  | { kind: 'erase-disk' | 'run-download' | 'network' | 'start-client' | 'run-hook' }
  | { kind: 'belay'; args: string[] }
  /** A script that does not parse. */
  | { kind: 'malformed'; script: string };

export type Effect = Action & {
  /** The simple command that has the effect: the program's bare name, then its expanded arguments. */
  by: readonly string[];
};
