import { Buffer } from '../../../runtime/bytes';
import { Failure } from '../../errors/failure';
import { COMMON_CONSTANTS } from '../../platform/constants';
import { openOptions, type Attributes, type OpenFile, type Outcome } from '../../provider/provider';
import { repeat } from '../../provider/waiting';
import { checkModeBits } from '../arguments/checks';
import { READ_ONLY } from '../arguments/flags';
import type { Context } from '../context';
import type { CallBody } from '../forms';

const { COPYFILE_EXCL, COPYFILE_FICLONE_FORCE } = COMMON_CONSTANTS;
const CHUNK_SIZE = 256 * 1024;
const CREATE = openOptions({ write: true, create: true });
const CREATE_NEW = openOptions({ write: true, create: true, exclusive: true });

export const copyFile: CallBody = (context, source, destination, modeArgument) => {
  const from = context.path(source, 'src');
  const to = context.path(destination, 'dest');
  const mode = checkModeBits(modeArgument);
  return () => context.check(tryCopyFile(context, from, to, mode), 'copyfile', from, to);
};

/** Copies with the effects of `fs.copyFile`. Once it has opened the destination, any failure removes that, even if it was there before. */
export function tryCopyFile(context: Context, from: string, to: string, mode: number): Outcome {
  const { provider, platform } = context;
  const mustClone = (mode & COPYFILE_FICLONE_FORCE) !== 0;
  if (platform.libuv.copiesInOneCall && mustClone) return Failure.unsupported;

  if (provider.copyFile && !mustClone) {
    const outcome = provider.copyFile(from, to, (mode & COPYFILE_EXCL) === 0);
    if (outcome !== Failure.unsupported) return outcome;
  }

  const source = provider.open(from, READ_ONLY, 0);
  if (source instanceof Failure) return source;
  try {
    return copyOpenFile(context, source, to, mode) ?? copyStreams(context, from, to);
  } finally {
    source.close();
  }
}

/** Gives the copy the alternate data streams of its original, and no others. */
function copyStreams(context: Context, from: string, to: string): Outcome {
  const { provider, platform } = context;
  const separator = platform.rules.streamSeparator;
  if (separator === undefined || platform.paths.module.basename(to).includes(separator)) return undefined;
  const [original, copy] = [provider.stat(from, true), provider.stat(to, true)];
  if (original instanceof Failure || copy instanceof Failure || !(original.streams ?? copy.streams)) return undefined;
  if (original.inode === copy.inode) return undefined;
  // A read-only copy would take no streams.
  let failure = provider.change(to, { mode: 0o666 }, true);
  for (const name of copy.streams ?? []) failure ??= provider.unlink(to + separator + name);
  for (const name of original.streams ?? [])
    failure ??= tryCopyFile(context, from + separator + name, to + separator + name, 0);
  return failure ?? provider.change(to, { mode: original.mode, modified: original.modified }, true);
}

function copyOpenFile(context: Context, source: OpenFile, to: string, mode: number): Outcome {
  const { provider, platform } = context;
  const attributes = source.stat();
  if (attributes instanceof Failure) return attributes;
  if (platform.libuv.copiesInOneCall) {
    const existing = provider.stat(to, true);
    const isDirectory = !(existing instanceof Failure) && existing.kind === 'directory';
    if (isDirectory || attributes.kind === 'directory') return Failure.isDirectory;
    const isHidden = !(existing instanceof Failure) && existing.extended?.get('dos:hidden') === true;
    if (isHidden && !(mode & COPYFILE_EXCL)) return Failure.accessDenied;
  }
  const target = provider.open(to, mode & COPYFILE_EXCL ? CREATE_NEW : CREATE, attributes.mode);
  if (target instanceof Failure) return target;
  const own = target.stat();
  const isSameFile = !(own instanceof Failure) && own.device === attributes.device && own.inode === attributes.inode;
  const failure = isSameFile ? undefined : fill(context, source, target, attributes, mode);
  const closing = target.close();
  if (failure ?? closing) provider.unlink(to);
  return failure === Failure.isDirectory ? failure.withCode(context.codeOf(failure, 'sendfile')) : (failure ?? closing);
}

function fill(context: Context, source: OpenFile, target: OpenFile, original: Attributes, flags: number): Outcome {
  const { accessed, modified, uid, gid, mode, kind, size } = original;
  const copiesMore = context.libuv >= 49;
  const emptying = flags & COPYFILE_EXCL ? undefined : target.truncate(0);
  // The times are set before the bytes are written, so the modification time lasts only on an empty file.
  const failure = emptying ?? (copiesMore ? target.change({ accessed, modified }) : undefined);
  if (failure) return failure;
  if (copiesMore) target.change({ owner: { uid, gid } });
  const refusesClone = kind === 'directory' ? Failure.isDirectory : Failure.unsupported;
  return (
    target.change({ mode }) ??
    (flags & COPYFILE_FICLONE_FORCE ? refusesClone : send(source, target, size)) ??
    (context.platform.libuv.copiesInOneCall ? target.change({ modified }) : undefined)
  );
}

export function send(source: OpenFile, target: OpenFile, size: number): Outcome {
  const start = () => ({
    chunk: Buffer.allocUnsafe(Math.min(size, CHUNK_SIZE)),
    sent: 0,
    failure: undefined as Outcome,
  });
  return repeat(start, (copy) => {
    const count = copy.sent < size ? source.read(copy.chunk, copy.sent) : 0;
    const written = count instanceof Failure || count === 0 ? count : target.write(copy.chunk.subarray(0, count), null);
    if (written instanceof Failure) copy.failure = written;
    else copy.sent += written;
    return count !== 0 && !copy.failure;
  }).failure;
}
