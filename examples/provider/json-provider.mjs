// A whole file system in one JSON file. Importing this installs the scheme `json`, as in json:///tmp/files.json.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BufferedContent, Failure, fileSystemOf, installProvider, StoreProvider } from 'heapfs/provider';

export class JsonProvider extends StoreProvider {
  #file;
  /** By path: `{ kind, modified }`, and for a file also `base64`. */
  #records;

  constructor(file) {
    super();
    this.#file = file;
    const saved = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { '/': { kind: 'directory' } };
    this.#records = new Map(Object.entries(saved));
  }

  entryAt(path) {
    if (!this.#records.has(path)) return Failure.notFound;
    const { kind, modified, base64 = '' } = this.#records.get(path);
    return { kind, modified, size: Buffer.byteLength(base64, 'base64') };
  }

  entriesIn(directory) {
    const paths = [...this.#records.keys()].filter((path) => path !== '/' && posix.dirname(path) === directory);
    return paths.map((path) => [posix.basename(path), this.entryAt(path)]);
  }

  openContent(file) {
    return BufferedContent.open(file, {
      load: (path) => Buffer.from(this.#records.get(path)?.base64 ?? '', 'base64'),
      save: (path, bytes) => this.#put(path, { kind: 'file', base64: Buffer.from(bytes).toString('base64') }),
    });
  }

  create(path, kind) {
    return this.#put(path, { kind });
  }

  remove(path) {
    return this.#change((records) => records.delete(path));
  }

  move(from, to) {
    return this.#change((records) => {
      for (const [path, record] of this.#records) {
        if (path !== from && !path.startsWith(`${from}/`)) continue;
        records.delete(path);
        records.set(to + path.slice(from.length), record);
      }
    });
  }

  #put(path, record) {
    return this.#change((records) => records.set(path, { ...record, modified: Date.now() }));
  }

  /** A change counts only once it is on the disk. */
  #change(edit) {
    const records = new Map(this.#records);
    edit(records);
    try {
      writeFileSync(`${this.#file}.new`, JSON.stringify(Object.fromEntries(records), null, 2));
      renameSync(`${this.#file}.new`, this.#file);
    } catch (error) {
      return Failure.ioError.because(error.message);
    }
    this.#records = records;
  }
}

installProvider({
  scheme: 'json',
  identify: (uri) => new URL(uri).href,
  open: (uri) => fileSystemOf(new JsonProvider(fileURLToPath(uri.replace('json:', 'file:')))),
});
