import { realSystem } from '../backends/host/real-system';

const roots = new Set<string>();
let nearest: string | undefined;
/** The root of the drive that shows the whole real disk, such as `C:\`. */
let drive: string | undefined;
const driveListeners: (() => void)[] = [];

/** Counts the project that holds this real directory, with the whole of its monorepo, as the project's own. */
export function addProject(directory: string): void {
  const { fs, path } = realSystem();
  const [outsidePackages = directory] = directory.split(`${path.sep}node_modules${path.sep}`);
  if (outsidePackages === directory) nearest = directory;
  let root = outsidePackages;
  for (let next = root; next !== path.dirname(next); next = path.dirname(next)) {
    if (fs.existsSync(path.join(next, 'package.json'))) root = next;
  }
  if (root !== path.dirname(root)) roots.add(root);
}

/** That of the test file where the runner tells it, and else the real working directory. */
export function directoryOfTests(): string {
  return nearest ?? realSystem().cwd();
}

/** Whether this is the host's path to one of the project's own files, as `__dirname` is. */
export function isProjectPath(path: unknown): boolean {
  if (typeof path !== 'string') return false;
  const { sep } = realSystem().path;
  for (const root of roots) if (path.startsWith(root) && (path[root.length] ?? sep) === sep) return true;
  return false;
}

/** From now on, modules are told that their files are on this Windows drive. The host must be another system. */
export function moveProjectToDrive(root: string): void {
  drive = root;
  for (const listener of driveListeners.splice(0)) listener();
}

export function whenProjectIsOnDrive(listener: () => void): void {
  if (drive === undefined) driveListeners.push(listener);
  else listener();
}

export function isProjectOnDrive(): boolean {
  return drive !== undefined;
}

/** For an absolute path of the host. Anything else stays as it is. */
export function toProjectDrive(path: string): string {
  return drive !== undefined && path.startsWith('/') ? drive + path.slice(1).replaceAll('/', '\\') : path;
}

/** For an absolute path on that drive. Anything else stays as it is. */
export function fromProjectDrive(path: string): string {
  if (drive === undefined) return path;
  const hasDrive = path.slice(0, 2).toUpperCase() === drive.slice(0, 2);
  const rest = hasDrive ? path.slice(2) : path;
  return /^[\\/](?![\\/])/.test(rest) ? rest.replaceAll('\\', '/') : path;
}
