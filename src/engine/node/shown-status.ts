import type { LibuvRules } from '../platform/platform';
import type { Attributes } from '../provider/provider';
import { toNanoseconds, type Timestamp } from '../provider/timestamp';

/** 2³² seconds. */
const SPAN_MILLISECONDS = 2 ** 32 * 1000;
const SPAN_NANOSECONDS = 2n ** 32n * 1_000_000_000n;

const NO_STATUS = { device: 0, inode: 0, accessed: 0, modified: 0, changed: 0, born: 0 };

/** What reaches `fs.Stats` of the attributes that are stored. */
export function shownStatus({ wrapsTimes, nullDeviceType }: LibuvRules, attributes: Attributes): Attributes {
  if (nullDeviceType !== undefined && attributes.kind === 'device')
    return { ...attributes, ...NO_STATUS, deviceType: nullDeviceType };
  if (!wrapsTimes) return attributes;
  const { accessed, modified, changed, born } = attributes;
  if (fits(accessed) && fits(modified) && fits(changed) && fits(born)) return attributes;
  return {
    ...attributes,
    accessed: wrap(accessed),
    modified: wrap(modified),
    changed: wrap(changed),
    born: wrap(born),
  };
}

function fits(time: Timestamp): boolean {
  return time >= 0 && time < (typeof time === 'bigint' ? SPAN_NANOSECONDS : SPAN_MILLISECONDS);
}

function wrap(time: Timestamp): Timestamp {
  return ((toNanoseconds(time) % SPAN_NANOSECONDS) + SPAN_NANOSECONDS) % SPAN_NANOSECONDS;
}
