import type { Configuration } from '../config/configuration';
import { HeapDisk } from './disk/heap-disk';
import type { Ownership } from '../platform/permissions';
import type { Platform } from '../platform/platform';
import { Directory } from './tree/directory';
import { Device } from './tree/inode';
import { Tree } from './tree/tree';

/** A tree with the roots and the working directory, all owned by the configured user. */
export function initialTree(
  configuration: Configuration,
  platform: Platform,
): { tree: Tree; workingDirectory: number } {
  const { names, pathType, user, umask } = configuration;
  const tree = Tree.empty(new HeapDisk(configuration));
  const { owner } = tree.disk;
  const now = configuration.fileTimeSource();
  const newDirectory = (ownership: Ownership): Directory => new Directory(owner, ownership, now);

  const [, place = '', name = ''] = /^(.*\W)(\w+)$/.exec(platform.environment.nullDevice) ?? [];
  const devices = tree.addDetached(newDirectory({ mode: 0o755, uid: 0, gid: 0 }), place, 0);
  tree.link(devices, name, name, tree.add(new Device(owner, { mode: 0o666, uid: 0, gid: 0 }, now), 0));

  // The owner keeps full access, whatever the umask: a file system that nobody can enter is of no use.
  const ownership = platform.permissions.ofNew(user, 'directory', 0o777, umask & 0o077, { ...user, mode: 0 });
  for (const root of configuration.roots) tree.addRoot(names.canonical(root), newDirectory(ownership), root);

  const path = pathType.split(configuration.workingDirectory);
  let directory = tree.root(names.canonical(path.root ?? ''))!;
  for (const each of path.names) {
    const child = tree.add(newDirectory(ownership), directory.device);
    tree.link(directory, names.canonical(each), names.display(each), child);
    directory = child;
  }
  return { tree, workingDirectory: directory.number };
}
