import { Failure } from '../../engine/errors/failure';
import { quote } from '../../engine/errors/illegal-argument';
import { attributesOf } from '../../engine/memory/operations/attributes';
import type { MemoryStore } from '../../engine/memory/memory-store';
import { nodeAt } from '../../engine/memory/tree/look-up';
import type { Attributes } from '../../engine/provider/provider';
import { checkNameLength } from './archive-index';
import { memberOf, originOf } from './archive-source';
import type { Contents } from './contents';
import type { Edits } from './edits';
import { EntryHeader } from './entry-header';
import type { ArchiveReader } from './format/archive-reader';
import type { ArchiveWriter } from './format/archive-writer';
import type { NameCharset } from './format/name-charset';
import { ZipException } from './format/zip-exception';

/** All that a new archive is made from. */
interface Material {
  readonly store: MemoryStore;
  readonly old: ArchiveReader;
  readonly contents: Contents;
  readonly edits: Edits;
  readonly codePage: NameCharset | undefined;
}

interface Item {
  /** As in the archive. */
  readonly path: string;
  readonly file: Attributes;
}

/** Old entries keep their order, on which JAR and EPUB readers depend. New ones follow in the order they were made. */
export function writeArchive(writer: ArchiveWriter, material: Material): void {
  const { old } = material;
  const rank = ({ file }: Item): number => memberOf(file)?.index ?? old.entries.length + file.inode;
  const items = listItems(material).sort((a, b) => rank(a) - rank(b));
  old.checkUnchanged();
  writer.addBytes(old.preamble());
  for (const item of items) writeItem(writer, item, material);
  writer.finish(old.comment);
}

function writeItem(writer: ArchiveWriter, { path, file }: Item, { old, contents, edits, codePage }: Material): void {
  const untouched = contents.untouchedEntry(file);
  const raw = untouched && old.readRaw(untouched);
  const entry = new EntryHeader(file, raw?.localExtra);
  let data = raw?.data;
  if (data === undefined) {
    const compressed = contents.compress(file);
    entry.setContent(compressed);
    data = [compressed.data];
  }
  entry.setName(path, codePage);
  entry.setAttributes(edits);
  writer.addEntry(entry.header, data, entry.localExtra);
}

/**
 * Walks the inodes, since a look-up of each path would take time in proportion to its depth. An implied directory
 * gets no entry, unless it is empty now or has been given attributes.
 */
function listItems({ store, edits }: Material): Item[] {
  const items: Item[] = [];
  const pending = [{ path: '', node: nodeAt(store.locate('/', 'always')) }];
  for (const { path, node: unread } of pending) {
    const node = !(unread instanceof Failure) && unread.kind === 'directory' ? store.readIn(unread) : unread;
    if (node instanceof Failure) throw new ZipException(`${quote(`/${path}`)} cannot be listed`);
    const children = node.kind === 'directory' ? node.list(store.platform.presentation.compareNames) : [];
    for (const { name, kind, number } of children) {
      pending.push({ path: kind === 'directory' ? `${path}${name}/` : path + name, node: store.tree.get(number) });
    }
    const file = attributesOf(store, node);
    if (path === '' || (originOf(file) === 'implied' && children.length > 0 && !edits.of(file))) continue;
    // Renaming a directory can make the paths below it too long.
    checkNameLength(path);
    items.push({ path, file });
  }
  return items;
}
