import type { Attributes } from '../../engine/provider/provider';
import { memberOf } from './archive-source';
import { storedModeOf } from './format/modes';

/** What a program has set for a file. An entry stores some attributes only if they were asked for. */
interface Edit {
  /** `false` if they were taken away. */
  readonly storesPermissions?: boolean;
  /** Whether the access time or the birth time was set. */
  readonly storesAllTimes?: boolean;
}

/** The edits of a file system's files, by inode number. */
export class Edits {
  readonly #byInode = new Map<number, Edit>();

  of(file: Attributes): Edit | undefined {
    return this.#byInode.get(file.inode);
  }

  add(file: Attributes, { storesPermissions, storesAllTimes }: Edit): void {
    const earlier = this.of(file);
    this.#byInode.set(file.inode, {
      storesPermissions: storesPermissions ?? earlier?.storesPermissions,
      storesAllTimes: storesAllTimes || earlier?.storesAllTimes,
    });
  }

  /** The mode that the file's entry is to have, if any. */
  storedMode(file: Attributes): number | undefined {
    const member = memberOf(file);
    const isStored = this.of(file)?.storesPermissions ?? (member && storedModeOf(member.entry)) !== undefined;
    return isStored ? file.mode : undefined;
  }
}
