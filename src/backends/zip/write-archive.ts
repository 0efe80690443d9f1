import { Failure } from '../../engine/errors/failure';
import { quote } from '../../engine/errors/illegal-argument';
import type { Attributes, Provider } from '../../engine/provider/provider';
import { memberOf, originOf } from './archive-source';
import type { Contents } from './contents';
import type { Edits } from './edits';
import { EntryHeader } from './entry-header';
import type { ArchiveReader } from './format/archive-reader';
import type { ArchiveWriter } from './format/archive-writer';
import type { CodePage } from './format/code-pages';
import { ZipException } from './format/zip-exception';
import { MAX_PATH_BYTES } from './archive-index';

/** All that a new archive is made from. */
export interface Material {
  readonly tree: Provider;
  readonly old: ArchiveReader;
  readonly contents: Contents;
  readonly edits: Edits;
  readonly codePage: CodePage | undefined;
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

/** An implied directory stays so, unless it is empty now or has been given attributes. */
function listItems({ tree, edits }: Material): Item[] {
  const items: Item[] = [];
  const directories = [''];
  for (const directory of directories) {
    const entries = reach(directory, tree.list(`/${directory}`));
    for (const { name, kind } of entries) {
      const path = directory + name;
      if (kind === 'directory') directories.push(`${path}/`);
      else items.push({ path, file: reach(path, tree.stat(`/${path}`, false)) });
    }
    if (directory === '') continue;
    const file = reach(directory, tree.stat(`/${directory}`, false));
    if (originOf(file) !== 'implied' || entries.length === 0 || edits.of(file)) items.push({ path: directory, file });
  }
  return items;
}

/** The one way to fail: a directory was renamed, and the paths below it grew too long. */
function reach<T>(path: string, result: T | Failure): T {
  if (!(result instanceof Failure)) return result;
  throw new ZipException(`the name ${quote(path)} is over the limit of ${MAX_PATH_BYTES - 1} bytes`);
}
