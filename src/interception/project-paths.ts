import { realSystem } from '../backends/host/real-system';

const roots = new Set<string>();
let nearest: string | undefined;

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
