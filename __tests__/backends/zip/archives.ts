// Archives built byte by byte, apart from the product's writer, so that tests can also build wrong ones.
import { deflateRawSync, gzipSync } from 'node:zlib';
import '../../../src/entries/zip';
import { FileSystems, newFileSystem } from '../../../src/index';

/** Little-endian fields, each given as `[width, value]`. */
export function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([width, value]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, width);
    }),
  );
}

/** A gzip stream ends with the checksum and the size. */
export const checksum = (bytes) => gzipSync(bytes).subarray(-8).readUInt32LE(0);

export const extraField = (id, ...data) => Buffer.concat([fields([2, id], [2, Buffer.concat(data).length]), ...data]);

const FULL = 0xffff_ffff;

/** Each entry is `{ name, content }`, and may overrule any field. */
// prettier-ignore
export function archive(entries, { comment = '', zip64 = false } = {}) {
  const [body, directory] = [[], []];
  let position = 0;
  for (const entry of entries) {
    const [name, content, note] = [entry.name, entry.content ?? '', entry.comment ?? ''].map((each) => Buffer.from(each));
    const { method = 8, flags = 0, madeBy = 20, attributes = 0, time = 0x2a43_20a3, offset = position } = entry;
    const { data = method === 8 ? deflateRawSync(content) : content, size = content.length, crc = checksum(content) } = entry;
    const wide = zip64 ? [extraField(1, fields([8, size], [8, data.length], [8, offset]))] : [];
    const extra = Buffer.concat([...wide, entry.extra ?? Buffer.alloc(0)]);
    const start = fields([2, 20], [2, flags], [2, method], [4, time]);
    const sizes = fields([4, crc], [4, zip64 ? FULL : data.length], [4, zip64 ? FULL : size]);
    const hasDescriptor = flags & 8;
    const local = Buffer.concat([
      fields([4, 0x04034b50]), start, hasDescriptor ? Buffer.alloc(12) : sizes, fields([2, name.length], [2, 0]), name,
      data, ...(hasDescriptor ? [fields([4, 0x08074b50]), sizes] : []),
    ]);
    directory.push(
      fields([4, 0x02014b50], [2, madeBy]), start, sizes,
      fields([2, name.length], [2, extra.length], [2, note.length], [4, 0], [4, attributes], [4, zip64 ? FULL : offset]),
      name, extra, note,
    );
    if (entry.offset !== undefined) continue;
    body.push(local);
    position += local.length;
  }
  const [count, length] = [entries.length, Buffer.concat(directory).length];
  const end = zip64
    ? fields(
        [4, 0x06064b50], [8, 44], [2, 45], [2, 45], [8, 0], [8, count], [8, count], [8, length], [8, position],
        [4, 0x07064b50], [4, 0], [8, position + length], [4, 1],
        [4, 0x06054b50], [4, 0], [4, FULL], [4, FULL], [4, FULL],
      )
    : fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, length], [4, position]);
  return Buffer.concat([...body, ...directory, end, fields([2, comment.length]), Buffer.from(comment)]);
}

/** A file system in memory that holds `test.zip`, or does not yet. */
export function shelf(bytes?, configuration?) {
  const disk = newFileSystem(configuration);
  if (bytes) disk.fs.writeFileSync('test.zip', bytes);
  const path = disk.getPath('test.zip');
  const open = (env = {}) => FileSystems.newFileSystem(path, env);
  return {
    disk,
    path,
    open,
    bytes: () => disk.fs.readFileSync('test.zip'),
    /** Opens the archive for the time of `action`. */
    use(action, env = {}) {
      const zip = open(env);
      const result = action(zip);
      zip.close();
      return result;
    },
  };
}

export const open = (bytes, env = {}) => shelf(bytes).open(env);

export const contentsOf = (bytes, env = {}) => open(bytes, env).toJSON();

/** Noise, runs and text, with repeats from further back than plain Deflate can reach. Always the same. */
export function mixedBytes(size) {
  const bytes = Buffer.alloc(size);
  let seed = 1;
  const below = (limit) => (seed = (seed * 48_271) % 0x7fff_ffff) % limit;
  for (let at = 0; at < size;) {
    const [kind, end] = [below(4), Math.min(size, at + 1 + below(6000))];
    const back = 1 + below(Math.min(at, 65_000) + 1);
    if (kind === 0) for (; at < end; at++) bytes[at] = below(1 + below(1 + below(256)));
    else if (kind === 1) bytes.fill(`line ${below(1000)}\n`, at, end);
    else if (back <= at) bytes.copy(bytes, at, at - back, end - back);
    at = end;
  }
  return bytes;
}
