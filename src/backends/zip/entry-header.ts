import { Buffer } from 'node:buffer';
import type { Attributes } from '../../engine/provider/provider';
import { toNanoseconds } from '../../engine/provider/timestamp';
import { memberOf } from './archive-source';
import type { Edits } from './edits';
import { dependsOnDescriptor } from './format/archive-writer';
import type { Compressed } from './format/compression';
import { encodeName } from './format/entry-names';
import { Extra, withoutFields } from './format/extra-fields';
import { modeFields } from './format/modes';
import type { NameCharset } from './format/name-charset';
import { Flag, Method, NO_BYTES, Version, type Header } from './format/records';
import { TIME_FIELDS, timeFields, timesOf, toDosTime } from './format/times';

const BLANK: Header = {
  madeBy: 0,
  versionNeeded: Version.DEFLATE,
  flags: 0,
  method: Method.STORED,
  dosTime: 0,
  crc: 0,
  compressedSize: 0,
  size: 0,
  internalAttributes: 0,
  externalAttributes: 0,
  name: NO_BYTES,
  extra: NO_BYTES,
  comment: NO_BYTES,
};

/** The header of an entry that is being written. It starts as the old one, and only what has changed is replaced. */
export class EntryHeader {
  header: Header;
  readonly #old: Header | undefined;
  readonly #file: Attributes;

  /** @param localExtra The extra fields of the local header, which may say more than the central one's. */
  constructor(
    file: Attributes,
    public localExtra: Buffer | undefined,
  ) {
    this.#file = file;
    this.#old = memberOf(file)?.entry;
    this.header = this.#old ?? BLANK;
  }

  setContent({ method, crc, size, compressedSize }: Compressed): void {
    const flags = this.header.flags & Flag.UTF_8;
    this.#set({ method, crc, size, compressedSize, flags, versionNeeded: Version.DEFLATE, internalAttributes: 0 });
    this.#replaceFields([Extra.AES], NO_BYTES);
  }

  /** A name that has not changed keeps its bytes, even if they were decoded with the wrong charset. */
  setName(path: string, codePage: NameCharset | undefined): void {
    if (memberOf(this.#file)?.path === path) return;
    const { name, flags } = encodeName(path, this.header.flags & Flag.UTF_8 ? undefined : codePage);
    this.#set({ name, flags: this.header.flags | flags });
    this.#replaceFields([Extra.UNICODE_NAME], NO_BYTES);
  }

  setAttributes(edits: Edits): void {
    const file = this.#file;
    const old = this.#old;
    const { storesPermissions, storesAllTimes } = edits.of(file) ?? {};
    if (old === undefined || storesPermissions !== undefined) {
      this.#set(modeFields(file.kind === 'directory' ? 'directory' : 'file', edits.storedMode(file), old));
    }

    const oldTimes = old && timesOf(old);
    if (oldTimes && !storesAllTimes && toNanoseconds(oldTimes.modified) === toNanoseconds(file.modified)) return;
    const hasAllTimes = storesAllTimes || oldTimes?.born !== undefined;
    this.#replaceFields(TIME_FIELDS, timeFields(hasAllTimes ? file : { modified: file.modified }));
    // The password of such an entry is checked against its DOS time.
    if (!dependsOnDescriptor(this.header)) this.#set({ dosTime: toDosTime(file.modified) });
  }

  #replaceFields(ids: readonly number[], fields: Buffer): void {
    const replace = (extra: Buffer): Buffer => Buffer.concat([withoutFields(extra, ids), fields]);
    this.#set({ extra: replace(this.header.extra) });
    this.localExtra &&= replace(this.localExtra);
  }

  #set(fields: Partial<Header>): void {
    this.header = { ...this.header, ...fields };
  }
}
