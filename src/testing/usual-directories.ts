import type { Configuration } from '../config/configuration';
import type { FileSystem } from '../file-system/file-system';
import { platforms } from '../platform/platforms';

/** What `os.tmpdir()` and `os.homedir()` give. Without their usual drive, they are on the first one. */
export function usualDirectories({ platform, user, pathType, roots }: Configuration): {
  temporary: string;
  home: string;
} {
  const { environment } = platforms[platform];
  const place = (directory: string): string => {
    const root = pathType.rootOf(directory);
    return root === '' || roots.includes(root) ? directory : roots[0] + directory.slice(root.length);
  };
  return { temporary: place(environment.temporaryDirectory(user)), home: place(environment.homeDirectory(user)) };
}

/** Creates the temporary and the home directory, unless a path type of the user's own has no such root. */
export function addUsualDirectories(fileSystem: FileSystem): void {
  const { configuration, fs } = fileSystem;
  const { temporary, home } = usualDirectories(configuration);
  const { sharedTemporaryMode } = platforms[configuration.platform].environment;
  for (const directory of [temporary, home]) {
    if (!fs.existsSync(configuration.pathType.rootOf(directory))) continue;
    fs.mkdirSync(directory, { recursive: true });
    if (directory === temporary && sharedTemporaryMode) fs.chmodSync(directory, sharedTemporaryMode);
  }
}

/** Makes `toJSON()` and `toTree()` leave those directories out while they are empty: no test asked for them. */
export function hideUsualDirectories(fileSystem: FileSystem): void {
  const toJSON: FileSystem['toJSON'] = () => withoutUsualDirectories(fileSystem).toJSON();
  const toTree: FileSystem['toTree'] = (path) =>
    (path === undefined ? withoutUsualDirectories(fileSystem) : fileSystem.fork()).toTree(path);
  fileSystem.toJSON = toJSON;
  fileSystem.toTree = toTree;
}

function withoutUsualDirectories(fileSystem: FileSystem): FileSystem {
  const copy = fileSystem.fork();
  const { configuration, path, provider } = copy;
  const kept = [configuration.workingDirectory, provider.workingDirectory()];
  for (let directory of Object.values(usualDirectories(configuration))) {
    while (!kept.includes(directory) && !provider.removeDirectory(directory)) directory = path.dirname(directory);
  }
  return copy;
}
