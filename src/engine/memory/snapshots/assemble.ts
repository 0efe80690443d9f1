import { IllegalArgumentException } from '../../errors/exceptions';
import { quote } from '../../errors/illegal-argument';
import { Directory } from '../tree/directory';
import { FileInode, SymbolicLink, type Inode } from '../tree/inode';
import { pathOf } from '../tree/look-up';
import type { Tree } from '../tree/tree';
import { initialTree } from '../initial-tree';
import type { MemoryStore } from '../memory-store';
import { partAttributesOf, type Part } from './part';

/**
 * A new tree for `store`, of the parts that can be reached from its roots. They keep their numbers.
 * @param partOf Gives `undefined` for a root that is to stay empty, and otherwise a part for each number in use.
 */
export function assemble(store: MemoryStore, partOf: (number: number) => Part | undefined): Tree {
  const { configuration, platform } = store;
  const tree = emptyTree(store);
  const pending: [Directory, Part][] = [];
  /** For each directory of alternate data streams, whose streams they are. */
  const owners = new Map<number, number>();
  let highest = Math.max(...tree.rootNumbers());

  function add(number: number, device: number): Inode {
    const part = partOf(number)!;
    const node = toInode(tree, part);
    highest = Math.max(highest, number);
    tree.nextNumber = number;
    return fill(tree.add(node, device), part);
  }

  function fill(node: Inode, part: Part): Inode {
    Object.assign(node, partAttributesOf(part));
    if (node.kind === 'directory') pending.push([node, part]);
    if (part.extras?.dataStreams === undefined) return node;
    const streams = add(part.extras.dataStreams, node.device);
    Object.assign(streams, { parent: streams.number, links: 1 });
    owners.set(streams.number, node.number);
    return node;
  }

  function link(directory: Directory, name: string, number: number): void {
    const key = configuration.names.canonical(name);
    const twin = directory.get(key);
    const refusal = platform.limits.checkName(configuration.names.display(name));
    if (twin || refusal || configuration.pathType.withMainSeparator(name).includes(configuration.pathType.separator)) {
      const why = twin
        ? `${quote(twin.name)} and ${quote(name)} are one name on this file system. Rename one of them`
        : `${quote(name)} cannot be a name on this file system`;
      throw new IllegalArgumentException(`In ${quote(pathOf({ tree, configuration }, directory))}, ${why}.`);
    }
    const node = tree.find(number) ?? add(number, directory.device);
    if (owners.has(directory.number)) node.extras = { streamOf: owners.get(directory.number) };
    tree.link(directory, key, configuration.names.display(name), node);
  }

  for (const number of tree.rootNumbers()) {
    const part = partOf(number);
    if (part) fill(tree.directory(number), part);
  }
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [directory, part] = next;
    if (part.kind === 'directory') for (const [name, number] of part.entries) link(directory, name, number);
  }
  tree.nextNumber = highest + 1;
  return tree;
}

/** The roots and the null device, on an empty disk of the store's present capacity. */
function emptyTree(store: MemoryStore): Tree {
  const { configuration, platform } = store;
  const { tree, workingDirectory } = initialTree(configuration, platform);
  for (let directory = tree.directory(workingDirectory); !directory.isRoot;) {
    const parent = tree.directory(directory.parent);
    tree.unlink(parent, configuration.names.canonical(directory.name), directory);
    tree.free(directory);
    directory = parent;
  }
  tree.disk.maxBlockCount = store.tree.disk.maxBlockCount;
  return tree;
}

function toInode({ disk }: Tree, part: Part): Inode {
  if (part.kind === 'directory') return new Directory(disk.owner, part, part.born);
  if (part.kind === 'file') return new FileInode(disk.owner, part, part.born, part.contentOn(disk));
  return new SymbolicLink(disk.owner, part, part.born, part.target, part.type);
}
