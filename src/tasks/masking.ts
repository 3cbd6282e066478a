// Logs are committed, and are made where no hook has yet come across the secret files.
import { join, posix } from 'node:path';
import type { Workspace } from '../judge/workspace.ts';
import { gitList } from '../project/git.ts';
import { credentialsIn } from '../state/credentials.ts';
import { MASK } from '../state/mask.ts';
import { secretMasker } from '../state/secrets.ts';
import { projectFiles } from './files.ts';

type Mask = (text: string) => string;

const SECRET_VARIABLE = /(^|_)(secret|token|password|passwd|key|credentials?)$/i;
const URL_WITH_USER = /:\/\/[^\s/]*@/;
const IGNORED = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];

function environmentMask(): Mask {
  const values = Object.entries(process.env)
    .filter(([name, value = '']) => SECRET_VARIABLE.test(name) || URL_WITH_USER.test(value))
    .flatMap(([name, value]) => credentialsIn(`${name}=${value}`))
    .sort((a, b) => b.length - a.length);
  return (text) => values.reduce((masked, value) => masked.replaceAll(value, MASK), text);
}

/** Masks the credentials in the secret files of any folder, and those in the environment that steps inherit. */
export function logMask({ project, classes }: Workspace): Mask {
  const paths = [...projectFiles(project), ...(project.git ? gitList(project.root, IGNORED) : [])];
  const folders = new Set(['.', ...paths.filter(classes.secret).map(posix.dirname)]);
  const inFiles = [...folders].map((folder) =>
    secretMasker(
      { ...project, root: join(project.root, folder) },
      { secret: (name) => classes.secret(posix.join(folder, name)) },
    ),
  );
  const masks = [...inFiles, environmentMask()];
  return (text) => masks.reduce((masked, mask) => mask(masked), text);
}
