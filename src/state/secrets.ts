import { join } from 'node:path';
import { examplesOf } from '../guards/secrets.ts';
import type { PathClasses } from '../policy/classes.ts';
import { listFolder, readText, stat } from '../project/files.ts';
import type { Project } from '../project/project.ts';
import { readRecord, writeRecord } from '../project/records.ts';
import { credentialsIn } from './credentials.ts';
import { maskerFor } from './mask.ts';

const MAX_SECRET_BYTES = 1024 * 1024;

const listOf = (project: Project): string => join(project.stateDir, 'secret-paths.json');

/** The sweep comes across the secret files in subfolders, and leaves their paths here. */
export const rememberSecretPaths = (project: Project, paths: string[]): void => writeRecord(listOf(project), paths);

function credentialsOf(project: Project, path: string): string[] {
  const textOf = (name: string): string => {
    const file = join(project.root, name);
    try {
      return (stat(file)?.size ?? 0) > MAX_SECRET_BYTES ? '' : (readText(file) ?? '');
    } catch {
      return ''; // What Belay may not read, the agent's commands cannot print.
    }
  };
  const values = credentialsIn(textOf(path));
  // A placeholder that was copied from the example file is public.
  const examples = values.length > 0 ? examplesOf(path).map(textOf).join('\n') : '';
  return values.filter((value) => !examples.includes(value));
}

/** The project's secret files that hold credentials, each with those. */
export function credentialsByFile(
  project: Project,
  classes: Pick<PathClasses, 'secret'>,
): { file: string; values: string[] }[] {
  const inRoot = listFolder(project.root).map(({ name }) => name);
  const paths = new Set([...inRoot, ...(readRecord<string[]>(listOf(project)) ?? [])].filter(classes.secret));
  return [...paths]
    .map((path) => ({ file: join(project.root, path), values: credentialsOf(project, path) }))
    .filter(({ values }) => values.length > 0);
}

/** A function that masks, in any text, the credentials that the project's secret files hold. */
export const secretMasker = (project: Project, classes: Pick<PathClasses, 'secret'>): ((text: string) => string) =>
  maskerFor(credentialsByFile(project, classes).flatMap(({ values }) => values));
