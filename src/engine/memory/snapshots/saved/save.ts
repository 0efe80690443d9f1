import { Failure } from '../../../errors/failure';
import { quote } from '../../../errors/illegal-argument';
import type { LinkType, Provider } from '../../../provider/provider';
import { toNanoseconds } from '../../../provider/timestamp';
import type { FileInode, Inode, SymbolicLink } from '../../tree/inode';
import { pathOf } from '../../tree/look-up';
import type { MemoryProvider } from '../../memory-provider';
import { isHidden } from '../../operations/unlisted';
import { whole } from '../whole';
import type { MemoryStore } from '../../memory-store';
import { seal } from './envelope';
import type { Extent, SavedAttributes, SavedIndex, SavedInode } from './index-format';
import { encodeValue } from './values';

/** The provider's state as bytes. Equal states give equal bytes. */
export function save(provider: MemoryProvider): Uint8Array {
  provider.store.refuseOverlay('save()');
  const { store } = provider.fork();
  const { platform, configuration, tree } = store;
  const inspector = provider.inspect();
  const inodes = new Map<number, SavedInode>();
  const files: [FileInode, readonly Extent[]][] = [];
  let dataLength = 0;
  const workingDirectory = tree.directory(store.workingDirectoryNumber);
  const isKept = (node: Inode): boolean => !isHidden(tree, node) || tree.isWithin(workingDirectory, node);

  const pending = tree.rootNumbers();
  for (let number = pending.pop(); number !== undefined; number = pending.pop()) {
    if (inodes.has(number)) continue;
    const node = whole(store, tree.get(number));
    const attributes = savedAttributesOf(node);
    if (attributes.streams !== undefined) pending.push(attributes.streams);
    if (node.kind === 'directory') {
      const entries = node.list(platform.presentation.compareNames).filter((entry) => isKept(tree.get(entry.number)));
      inodes.set(number, {
        kind: 'directory',
        ...attributes,
        entries: entries.map((each) => [each.name, each.number]),
      });
      for (const entry of entries) pending.push(entry.number);
    } else if (node.kind === 'file') {
      const extents = node.content.extents();
      inodes.set(number, { kind: 'file', ...attributes, size: node.content.size(), extents });
      files.push([node, extents]);
      for (const [, length] of extents) dataLength += length;
    } else if (node.kind === 'link') {
      const [type, system] = [typeOf(store, inspector, node), node.extras?.isSystemLink];
      inodes.set(number, { kind: 'link', ...attributes, target: node.target, type, system });
    }
  }

  const index: SavedIndex = {
    platform: platform.name,
    umask: store.umask,
    roots: configuration.roots,
    workingDirectory: store.workingDirectoryNumber,
    workingPaths: [...store.workingPaths],
    inodes: [...inodes.values()],
  };
  return seal(JSON.stringify(index), dataLength, (data) => {
    let at = 0;
    for (const [{ content }, extents] of files) {
      for (const [position, length] of extents) content.readInto(position, data.subarray(at, (at += length)));
    }
  });
}

function savedAttributesOf(node: Inode): SavedAttributes {
  const { number, mode, uid, gid, extras } = node;
  const digits = (time: 'accessed' | 'modified' | 'changed' | 'born'): string => String(toNanoseconds(node[time]));
  const attributes = [...(extras?.attributes ?? [])].map(
    ([name, value]) => [name, encodeValue(`The attribute ${name} of ${quote(node.name)}`, value)] as const,
  );
  return {
    number,
    mode,
    uid,
    gid,
    times: [digits('accessed'), digits('modified'), digits('changed'), digits('born')],
    attributes: attributes.length > 0 ? attributes : undefined,
    streams: extras?.dataStreams,
  };
}

/** Where links have no type, the one that it would need on Windows. */
function typeOf(store: MemoryStore, inspector: Provider, link: SymbolicLink): LinkType {
  const parent = store.tree.find(link.parent);
  if (store.platform.rules.linksHaveTypes || parent?.kind !== 'directory') return link.type;
  const target = inspector.stat(store.configuration.pathType.childOf(pathOf(store, parent), link.name), true);
  return !(target instanceof Failure) && target.kind === 'directory' ? 'dir' : 'file';
}
