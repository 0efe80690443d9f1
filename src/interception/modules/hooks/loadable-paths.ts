// A loader works on the host, so a path of another platform that a program is shown must be turned back for it.
import { fileURLToPath, pathToFileURL, URL } from 'node:url';
import { realSystem } from '../../../backends/host/real-system';
import { fromProjectDrive, isProjectOnDrive } from '../../project-paths';
import { currentTarget } from '../../target';
import { hostMapping } from '../../view';

const DRIVE = /^\/?(?=[a-z]:[\\/])/i;

/** The host's form of an absolute path or a file URL. Any other specifier stays as it is. */
export function toLoadable(specifier: string): string {
  if (typeof specifier !== 'string' || !hostMapping()) return specifier;
  if (!specifier.startsWith('file:')) return toHostPath(specifier);
  try {
    const { pathname, search, hash } = new URL(specifier);
    const path = fileURLToPath(specifier, { windows: DRIVE.test(pathname) });
    const real = toHostPath(path);
    return real === path ? specifier : pathToFileURL(real).href + search + hash;
  } catch {
    // The loader says what is wrong with it.
    return specifier;
  }
}

/** For the options of `require.resolve`. */
export function withLoadablePaths<T extends { paths?: unknown } | undefined>(options: T): T {
  const { paths } = options ?? {};
  return Array.isArray(paths) && hostMapping() ? { ...options, paths: paths.map(toLoadable) } : options;
}

function toHostPath(path: string): string {
  if (!DRIVE.test(path) && !/^[\\/]/.test(path)) return path;
  if (isProjectOnDrive()) return fromProjectDrive(path.replace(DRIVE, ''));
  // A test's working directory is in memory, and stands for no real one.
  if (currentTarget()?.showsSystem || isRealFile(path)) return path;
  return hostMapping()!.toHost(path.replace(DRIVE, ''));
}

/** Such as one of a tool that is installed outside the project. */
function isRealFile(path: string): boolean {
  const { fs } = realSystem();
  return fs.existsSync(path) && fs.statSync(path).isFile();
}

/** Lets `createRequire` take a path of the platform that is shown. */
export function acceptingShownPaths(createRequire: (file: string | URL) => NodeJS.Require): typeof createRequire {
  return (given) => {
    const file = hostMapping() && typeof given === 'object' ? toLoadable(given.href) : toLoadable(given as string);
    const hasDrive = typeof file === 'string' && /^[a-z]:[\\/]/i.test(file) && process.platform === 'win32';
    // Node spells it so when it takes it from a file URL.
    return createRequire(hasDrive && realSystem().platform !== 'win32' ? `/${file.replaceAll('\\', '/')}` : file);
  };
}
