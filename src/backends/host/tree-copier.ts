import { Buffer } from 'node:buffer';
import { IllegalArgumentException } from '../../engine/errors/exceptions';
import { Failure } from '../../engine/errors/failure';
import { quote } from '../../engine/errors/illegal-argument';
import type { Context } from '../../engine/node/context';
import { MemoryFile } from '../../engine/memory/memory-file';
import { openOptions, type Attributes, type OpenFile } from '../../engine/provider/provider';
import { TreeTranslation } from './tree-translation';
import { walk } from '../wrappers/walk';
import { createParents } from '../../engine/file-system/trees/create-parents';

const READ = openOptions({ read: true });
const CREATE_NEW = openOptions({ write: true, create: true, exclusive: true });
const CHUNK_SIZE = 256 * 1024;
const ZEROS = Buffer.alloc(4096);

interface Entry {
  readonly from: string;
  readonly to: string;
  readonly attributes: Attributes;
}

/**
 * Copies a file or a tree between two file systems, with modes, times and links. Directories merge, files are
 * replaced, and no link below the top is followed on either side. Pipes, sockets and devices are left out.
 */
export class TreeCopier {
  readonly #top: string;
  readonly #translation: TreeTranslation;
  /** Where the bytes of files with several names were written, by file key. */
  readonly #shared = new Map<string, string>();
  readonly #written = new Set<string>();
  /** The directories that were there, and keep their modes. */
  readonly #merged = new Set<Entry>();
  /** The files that wait under a temporary name to replace another, with that name. */
  readonly #staged = new Map<Entry, string>();
  readonly #beforeReplacing: ((path: string) => void) | undefined;
  readonly #source: Context;
  readonly #target: Context;
  readonly #to: string;

  /**
   * Both paths are absolute.
   * @param beforeReplacing Given for the real disk. There, no file is replaced until all have been read and written,
   * since the source may be showing that very file. Holes are kept too.
   */
  constructor(source: Context, from: string, target: Context, to: string, beforeReplacing?: (path: string) => void) {
    this.#beforeReplacing = beforeReplacing;
    this.#source = source;
    this.#target = target;
    this.#to = to;
    this.#top = source.check(source.provider.realPath(from, true), 'realpath', from);
    this.#translation = new TreeTranslation(
      { provider: source.provider, paths: [this.#top, from] },
      { provider: target.provider, paths: [to] },
    );
  }

  copy(): void {
    const target = this.#target;
    const entries = this.#plan(target.check(walk(target.provider, this.#to, true), 'realpath', this.#to));
    createParents(target, this.#to);
    try {
      for (const entry of entries) if (entry.attributes.kind !== 'link') this.#create(entry);
      for (const [entry, temporary] of this.#staged) {
        this.#beforeReplacing?.(entry.to);
        target.check(target.provider.rename(temporary, entry.to), 'rename', temporary, entry.to);
        this.#staged.delete(entry);
      }
    } finally {
      for (const temporary of this.#staged.values()) target.provider.unlink(temporary);
    }
    for (const entry of entries) if (entry.attributes.kind === 'link') this.#create(entry);
    // Last and deepest first, since a directory may be closed by its mode, and its times move while it is filled.
    for (const entry of entries.reverse()) if (!this.#merged.has(entry)) this.#copyAttributes(entry);
  }

  /** Each directory comes before its entries. A name that cannot be copied is found before anything is written. */
  #plan(to: string): Entry[] {
    const source = this.#source;
    const target = this.#target;
    const translation = this.#translation;
    const entryOf = (from: string, to: string): Entry => {
      return { from, to, attributes: source.check(source.provider.stat(from, false), 'lstat', from) };
    };
    const entries = [entryOf(this.#top, to)];
    if (entries[0]?.attributes.kind === 'device')
      throw new IllegalArgumentException(`${quote(this.#top)} is neither a directory nor a regular file.`);

    for (const directory of entries) {
      if (directory.attributes.kind !== 'directory') continue;
      const taken = new Map<string, string>();
      for (const { name, kind } of source.check(source.provider.list(directory.from), 'scandir', directory.from)) {
        if (kind === 'device') continue;
        const from = source.provider.configuration.pathType.childOf(directory.from, name);
        if (translation.checkName(name))
          throw new IllegalArgumentException(`${quote(from)} cannot be copied: no file can have that name there.`);
        const twin = taken.get(translation.keyOf(name));
        if (twin !== undefined) throw collision(twin, from);
        taken.set(translation.keyOf(name), from);
        entries.push(entryOf(from, target.provider.configuration.pathType.childOf(directory.to, name)));
      }
    }
    return entries;
  }

  #create(entry: Entry): void {
    const target = this.#target;
    const { to, attributes } = entry;
    if (attributes.kind === 'file') this.#createFile(entry);
    else if (attributes.kind === 'link') this.#createSymbolicLink(entry);
    else if (this.#makeRoom(entry)) target.check(target.provider.createDirectory(to, 0o777), 'mkdir', to);
    else this.#merged.add(entry);
    this.#written.add(to);
  }

  /** Removes a file or a link that is in the way, or picks a temporary name beside it. Returns false if a directory is there, and stays. */
  #makeRoom(entry: Entry): boolean {
    const target = this.#target;
    const { from, to, attributes } = entry;
    const found = target.provider.stat(to, false);
    if (found instanceof Failure) return true;
    // A real disk may take more names for one than its configuration says.
    const stored = target.check(target.provider.realPath(to, false), 'realpath', to);
    if (this.#written.has(stored)) throw collision(stored, from);
    if (found.kind === 'directory' && attributes.kind === 'directory') return false;
    if (found.kind === 'device' || (found.kind === 'file' && attributes.kind === 'directory'))
      throw target.error(Failure.exists, 'copyfile', from, to);
    if (this.#beforeReplacing && attributes.kind === 'file' && found.kind !== 'directory') {
      this.#staged.set(
        entry,
        target.resolve(to, '..', `.heapfs-${target.provider.random.below(2 ** 32).toString(36)}`),
      );
      this.#written.add(stored);
      return true;
    }
    this.#beforeReplacing?.(to);
    target.check(target.provider.unlink(to), 'unlink', to);
    return true;
  }

  #createSymbolicLink(entry: Entry): void {
    const source = this.#source;
    const target = this.#target;
    const text = source.check(source.provider.readSymbolicLink(entry.from), 'readlink', entry.from);
    const type = this.#translation.linkTypeOf(entry.from);
    this.#makeRoom(entry);
    target.check(
      target.provider.createSymbolicLink(entry.to, this.#translation.targetOf(text), type),
      'symlink',
      entry.to,
    );
  }

  #createFile(entry: Entry): void {
    const source = this.#source;
    const target = this.#target;
    const { from, attributes } = entry;
    const input = source.check(source.provider.open(from, READ, 0), 'open', from);
    try {
      this.#makeRoom(entry);
      const to = this.#staged.get(entry) ?? entry.to;
      if (attributes.links > 1) {
        const key = `${attributes.device}:${attributes.inode}`;
        const earlier = this.#shared.get(key);
        if (earlier !== undefined && target.provider.createLink(to, earlier) === undefined) return;
        this.#shared.set(key, to);
      }
      const output = target.check(
        target.provider.open(to, CREATE_NEW, this.#translation.modeOf(attributes)),
        'open',
        to,
      );
      const failure = this.#beforeReplacing ? pourAroundHoles(input, output) : pour(input, output, attributes.size);
      const closing = output.close();
      if (failure ?? closing) target.provider.unlink(to);
      target.check(failure ?? closing, 'copyfile', from, entry.to);
    } finally {
      input.close();
    }
  }

  /** As far as the target can store them. */
  #copyAttributes({ to, attributes }: Entry): void {
    const { kind, accessed, modified } = attributes;
    const changes = [
      { accessed, modified },
      ...(kind === 'link' ? [] : [{ mode: this.#translation.modeOf(attributes) }]),
    ];
    for (const change of changes) {
      const failure = this.#target.provider.change(to, change, false);
      if (failure?.reason !== 'unsupported') this.#target.check(failure, 'chmod', to);
    }
  }
}

function collision(first: string, second: string): Error {
  return new IllegalArgumentException(
    `${quote(first)} and ${quote(second)} would be one file in the copy. Rename one of them.`,
  );
}

function pour(input: OpenFile, output: OpenFile, size: number): Failure | undefined {
  const chunk = Buffer.allocUnsafe(Math.min(size || CHUNK_SIZE, CHUNK_SIZE));
  for (;;) {
    const count = input.read(chunk, null);
    if (count instanceof Failure) return count;
    if (count === 0) return undefined;
    const failure = writeAll(output, chunk.subarray(0, count), null);
    if (failure) return failure;
  }
}

/** A file in memory says where its holes are. In any other, they are found by reading it. */
function pourAroundHoles(input: OpenFile, output: OpenFile): Failure | undefined {
  const attributes = input.stat();
  if (attributes instanceof Failure) return attributes;
  const { size, allocated } = attributes;
  const known = input instanceof MemoryFile ? input.extents() : undefined;
  if (!known && allocated >= size) return pour(input, output, size);
  const chunk = Buffer.allocUnsafe(Math.min(size, known ? CHUNK_SIZE : ZEROS.length));
  for (const [start, length] of known ?? [[0, size]]) {
    for (let at = start; at < start + length;) {
      const count = input.read(chunk.subarray(0, start + length - at), at);
      if (count instanceof Failure) return count;
      if (count === 0) break;
      const bytes = chunk.subarray(0, count);
      const failure = !known && bytes.equals(ZEROS) ? undefined : writeAll(output, bytes, at);
      if (failure) return failure;
      at += count;
    }
  }
  return output.truncate(size);
}

function writeAll(output: OpenFile, bytes: Uint8Array, position: number | null): Failure | undefined {
  for (let done = 0; done < bytes.length;) {
    const written = output.write(bytes.subarray(done), position === null ? null : position + done);
    if (written instanceof Failure) return written;
    done += written;
  }
  return undefined;
}
