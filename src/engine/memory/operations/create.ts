import { Failure } from '../../errors/failure';
import type { LinkType, Outcome } from '../../provider/provider';
import { Directory } from '../tree/directory';
import { SymbolicLink } from '../tree/inode';
import { isEntry, nodeAt, type Location } from '../tree/look-up';
import type { MemoryStore } from '../memory-store';
import { isHidden } from './unlisted';

export function createDirectory(store: MemoryStore, path: string, mode: number): Outcome {
  const location = store.locate(path, 'never');
  if (location instanceof Failure) return location;
  const { directory, node: present, key } = location;
  if (!(present instanceof Failure) && isEntry(location) && isHidden(store.tree, present)) {
    // To a program it was not there, so it is made now. It keeps the unlisted directories in it.
    const own = Object.assign(store.tree.edit(present), store.ownershipOfNew('directory', mode, directory));
    own.extras = { ...own.extras, isUnlisted: false };
    store.tree.unlink(directory, key, own);
    return void store.attach(location, own, store.now(), 'created');
  }
  const refusal = location.name === '' ? Failure.isRoot : (checkFree(location) ?? store.checkCanAddTo(directory));
  if (refusal) return refusal;
  const { tree } = store;
  const now = store.now();
  const node = new Directory(tree.disk.owner, store.ownershipOfNew('directory', mode, directory), now);
  store.attach(location, tree.add(node, directory.device), now, 'created');
  return undefined;
}

export function createSymbolicLink(store: MemoryStore, path: string, target: string, type: LinkType): Outcome {
  if (!store.configuration.supportedFeatures.includes('SYMBOLIC_LINKS')) return Failure.unsupported;
  if (target === '') return Failure.notFound;
  if (store.platform.limits.isPathTooLong(target)) return Failure.pathTooLong;
  const location = locateNewLink(store, path);
  if (location instanceof Failure) return location;
  const { directory } = location;
  const refusal = store.checkCanAddTo(directory) ?? checkPrivilege(store, type);
  if (refusal) return refusal;
  const { tree } = store;
  const now = store.now();
  const node = new SymbolicLink(tree.disk.owner, store.ownershipOfNew('link', 0o777, directory), now, target, type);
  store.attach(location, tree.add(node, directory.device), now, 'created');
  return undefined;
}

export function createLink(store: MemoryStore, path: string, existing: string): Outcome {
  const { limits, permissions, rules } = store.platform;
  if (!store.configuration.supportedFeatures.includes('LINKS')) return Failure.unsupported;
  const node = nodeAt(store.locate(existing, rules.hardLinkFollowsLink ? 'always' : 'beforeSeparator'));
  if (node instanceof Failure) return node;
  const location = locateNewLink(store, path);
  if (location instanceof Failure) return location;
  if (node.device !== location.directory.device) return Failure.crossDevice;
  if (!permissions.allowsHardLink(store.user, node)) return Failure.notPermitted;
  const refusal = store.checkCanAddTo(location.directory);
  if (refusal) return refusal;
  if (node.kind === 'directory') return Failure.notPermitted;
  if (node.links >= limits.hardLinks) return Failure.tooManyLinks;
  store.changes.tellSelf(node, 'attributes');
  store.attach(location, node, store.now(), 'created');
  return undefined;
}

function checkPrivilege({ platform, configuration, user }: MemoryStore, type: LinkType): Outcome {
  const isPrivileged = configuration.hasSymbolicLinkPrivilege || user.uid === 0;
  return isPrivileged || type === 'junction' || !platform.rules.linksNeedPrivilege ? undefined : Failure.notPermitted;
}

function checkFree({ node }: Location): Outcome {
  if (!(node instanceof Failure)) return Failure.exists;
  return node === Failure.notFound ? undefined : node;
}

function locateNewLink(store: MemoryStore, path: string): Location | Failure {
  const location = store.locate(path, 'never');
  if (location instanceof Failure) return location;
  const isNowhere = location.hasTrailingSeparator || location.directory.links === 0;
  return checkFree(location) ?? (isNowhere ? Failure.notFound : location);
}
