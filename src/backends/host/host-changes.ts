import { Failure } from '../../engine/errors/failure';
import type { AttributeChanges, Attributes, Outcome } from '../../engine/provider/provider';
import { toNanoseconds, type Timestamp } from '../../engine/provider/timestamp';
import { attempt } from './host-failure';

/** One family of Node's calls: by path, on a link, or by descriptor. */
export interface Changer {
  stat(): Attributes | Failure;
  chown(uid: number, gid: number): void;
  chmod(mode: number): void;
  utimes(accessed: string, modified: string): void;
}

/** Node cannot set a birth time, so that is passed over, as the JDK does on Linux. */
export function changeOnHost(file: Changer, { owner, mode, accessed, modified, extended }: AttributeChanges): Outcome {
  const present = file.stat();
  if (present instanceof Failure) return present;
  if (extended?.size) return Failure.unsupported.because('Node has no calls for extended attributes');
  if (mode !== undefined && present.kind === 'link') return Failure.unsupported;
  return attempt(() => {
    if (owner) file.chown(owner.uid ?? -1, owner.gid ?? -1);
    if (mode !== undefined) file.chmod(mode);
    if ((accessed ?? modified) !== undefined)
      file.utimes(toSeconds(accessed ?? present.accessed), toSeconds(modified ?? present.modified));
    return undefined;
  });
}

/** As text, since Node takes a negative number to mean now. */
function toSeconds(time: Timestamp): string {
  const nanoseconds = toNanoseconds(time);
  const whole = Number(nanoseconds / 1_000_000_000n);
  const rest = Number(nanoseconds % 1_000_000_000n);
  const seconds = whole + rest / 1e9;
  // The system rounds down, so a number just below the time would lose a whole step.
  return String((seconds - whole) * 1e9 < rest ? seconds + Math.abs(seconds) * Number.EPSILON : seconds);
}
