import { IllegalArgumentException, UnsupportedOperationException } from '../../errors/exceptions';
import { openOptions, type OpenOptions } from '../../provider/provider';
import { LinkOption, StandardOpenOption, type OpenOption } from '../constants';
import { checkOptions } from '../options';

/** What a list of open options asks for. */
export interface OpenMode {
  readonly system: OpenOptions;
  readonly deletesOnClose: boolean;
}

const OPEN_OPTIONS = Object.values({ ...StandardOpenOption, ...LinkOption });

export const READING = channelMode([]);
export const REPLACING = channelMode(['WRITE', 'CREATE', 'TRUNCATE_EXISTING']);
export const CREATING = channelMode(['WRITE', 'CREATE_NEW']);

/** With neither `WRITE` nor `APPEND` a channel reads, and then the options that create or empty a file do nothing. */
export function channelMode(options: readonly unknown[]): OpenMode {
  checkOptions(options, OPEN_OPTIONS);
  const has = (option: OpenOption): boolean => options.includes(option);
  const append = has('APPEND');
  const write = append || has('WRITE');
  for (const rival of ['READ', 'TRUNCATE_EXISTING'] as const) {
    if (append && has(rival)) throw new IllegalArgumentException(`APPEND and ${rival} do not go together.`);
  }
  const system = openOptions({
    read: has('READ') || !write,
    write,
    append,
    create: write && (has('CREATE') || has('CREATE_NEW')),
    exclusive: write && has('CREATE_NEW'),
    truncate: write && has('TRUNCATE_EXISTING'),
    synchronous: has('SYNC') || has('DSYNC'),
    link: has('NOFOLLOW_LINKS') || has('DELETE_ON_CLOSE') ? 'refuse' : 'follow',
  });
  return { system, deletesOnClose: has('DELETE_ON_CLOSE') };
}

export function inputMode(options: readonly unknown[]): OpenMode {
  if (!options.includes('WRITE') && !options.includes('APPEND')) return channelMode(options);
  throw new UnsupportedOperationException('WRITE and APPEND are not allowed for reading.');
}

export function outputMode(options: readonly unknown[]): OpenMode {
  if (options.length === 0) return REPLACING;
  if (options.includes('READ')) throw new IllegalArgumentException('READ is not allowed for writing.');
  return channelMode([...options, 'WRITE']);
}
