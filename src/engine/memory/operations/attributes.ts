import { Failure } from '../../errors/failure';
import { byteLengthOf } from '../../path/name-bytes';
import { WRITE, type Ownership } from '../../platform/permissions';
import type { Presentation } from '../../platform/platform';
import type { AttributeChanges, Attributes, Outcome } from '../../provider/provider';
import { roundDown, toNanoseconds, type Timestamp } from '../../provider/timestamp';
import type { Inode } from '../tree/inode';
import { isSearchableByAll } from '../tree/look-up';
import type { Hold } from '../holds';
import type { MemoryStore } from '../memory-store';
import { ownerOf } from '../data-streams';

export function attributesOf(store: MemoryStore, node: Inode): Attributes {
  const { platform, configuration } = store;
  const { presentation } = platform;
  let { links } = node;
  let size = 0;
  let allocated = 0;
  if (node.kind === 'file') {
    size = node.content.size();
    const { blockSize } = configuration;
    allocated = (node.extras?.unread ? Math.ceil(size / blockSize) : node.content.blockCount()) * blockSize;
    if (node.extras?.streamOf)
      return { ...attributesOf(store, ownerOf(store, node)), kind: 'file', size, allocated, streams: undefined };
  } else if (node.kind === 'link') {
    size = byteLengthOf(node.target);
  } else if (node.kind === 'directory' && links > 0) {
    size = allocated = presentation.directorySize(node.size);
    links = presentation.directoryLinks(node.size, node.subdirectories);
  }
  const lower = node.extras?.lower?.attributes;
  if (lower && links > 0) {
    ({ allocated } = lower);
    if (node.kind !== 'file') ({ size } = lower);
    if (node.kind === 'directory' || node.extras?.isMirror) ({ links } = lower);
  }
  return {
    kind: node.kind,
    device: node.device,
    inode: node.number,
    mode: node.mode,
    links,
    uid: node.uid,
    gid: node.gid,
    size,
    allocated,
    accessed: node.accessed,
    modified: node.modified,
    changed: node.changed,
    born: node.born,
    streams: node.extras?.dataStreams ? store.tree.dataStreamsOf(node).map(({ name }) => name) : undefined,
    extended: node.extras?.attributes,
  };
}

export function changeAttributes(
  store: MemoryStore,
  subject: Inode,
  via: Pick<Hold, 'directory' | 'name'>,
  { mode, owner, accessed, modified, born, extended }: AttributeChanges,
): Outcome {
  const node = ownerOf(store, subject);
  const { user, platform } = store;
  const { permissions, presentation, rules } = platform;
  const isOwner = permissions.actsAsOwner(user, node);
  if (!isOwner && (mode ?? accessed ?? modified ?? born) !== undefined) return Failure.notPermitted;
  if (!isOwner && extended && !store.allows(node, WRITE)) return Failure.accessDenied;
  const ownership: Ownership | Failure = owner ? permissions.afterOwnerChange(user, node, owner.uid, owner.gid) : node;
  if (ownership instanceof Failure) return ownership;

  const isNoticed = !owner || (owner.uid ?? owner.gid) !== undefined || ownership.mode !== node.mode;
  const own = store.tree.edit(node);
  own.uid = ownership.uid;
  own.gid = ownership.gid;
  own.mode = mode === undefined ? ownership.mode : permissions.modeAfterChange(user, own, mode);
  if (accessed !== undefined) own.accessed = asStored(accessed, presentation);
  if (born !== undefined) own.born = asStored(born, presentation);
  if (modified !== undefined) {
    own.modified = asStored(modified, presentation);
    if (rules.birthPrecedesModification && own.modified < toNanoseconds(own.born)) own.born = own.modified;
  }
  if (extended) {
    const merged = new Map([...(own.extras?.attributes ?? []), ...extended]);
    own.extras = { ...own.extras, attributes: new Map([...merged].filter(([, value]) => value !== undefined)) };
  }
  own.markChanged(store.now());
  if (own.kind === 'directory' && !isSearchableByAll(own)) store.tree.knownDirectories.clear();
  if (isNoticed) store.announce(own, via, 'attributes');
  return undefined;
}

function asStored(time: Timestamp, { timeRange, timeResolution }: Presentation): bigint {
  const [earliest, latest] = [BigInt(timeRange[0]) * 1_000_000_000n, BigInt(timeRange[1]) * 1_000_000_000n];
  const stored = roundDown(time, timeResolution);
  return stored < earliest ? earliest : stored > latest ? latest : stored;
}
