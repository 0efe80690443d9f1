import { Buffer } from 'node:buffer';
import { Failure } from '../../errors/failure';
import { COMMON_CONSTANTS } from '../../platform/constants';
import { openOptions, type Attributes, type OpenFile, type Outcome } from '../../provider/provider';
import { checkModeBits } from '../arguments/checks';
import { READ_ONLY } from '../arguments/flags';
import type { Context } from '../context';
import type { Operation } from '../forms';

const { COPYFILE_EXCL, COPYFILE_FICLONE_FORCE } = COMMON_CONSTANTS;
const CHUNK_SIZE = 256 * 1024;
const CREATE = openOptions({ write: true, create: true });
const CREATE_NEW = openOptions({ write: true, create: true, exclusive: true });

export const copyFile: Operation = (context, source, destination, modeArgument) => {
  const from = context.path(source, 'src');
  const to = context.path(destination, 'dest');
  const mode = checkModeBits(modeArgument);
  return () => copyOneFile(context, from, to, mode);
};

/** libuv's copy. Once it has opened the destination, any failure removes that, even if it was there before. */
export function copyOneFile(context: Context, from: string, to: string, mode: number): void {
  const { provider, platform } = context;
  const check = <T>(result: T | Failure): T => context.check(result, 'copyfile', from, to);
  const mustClone = (mode & COPYFILE_FICLONE_FORCE) !== 0;
  if (platform.libuv.copiesInOneCall && mustClone) check(Failure.unsupported);

  const source = check(provider.open(from, READ_ONLY, 0));
  try {
    const attributes = check(source.stat());
    if (platform.libuv.copiesInOneCall && attributes.kind === 'directory') check(Failure.isDirectory);
    const target = check(provider.open(to, mode & COPYFILE_EXCL ? CREATE_NEW : CREATE, attributes.mode));
    const existing = target.stat();
    const isSameFile =
      !(existing instanceof Failure) && existing.device === attributes.device && existing.inode === attributes.inode;
    const preparing = isSameFile
      ? undefined
      : (prepare(context, target, attributes) ?? (mustClone ? Failure.unsupported : undefined));
    const sending = isSameFile || preparing ? undefined : send(context, source, target, attributes);
    const failure = preparing ?? sending ?? target.close();
    if (failure === undefined) return;
    target.close();
    if (!platform.libuv.copiesInOneCall || failure !== Failure.isDirectory) provider.unlink(to);
    throw context.error(
      sending && sending !== Failure.closed ? context.codeOf(sending, 'sendfile') : failure,
      'copyfile',
      from,
      to,
    );
  } finally {
    source.close();
  }
}

function prepare(context: Context, target: OpenFile, { accessed, modified, uid, gid, mode }: Attributes): Outcome {
  const failure = target.truncate(0);
  if (failure) return context.platform.libuv.copiesInOneCall ? Failure.isDirectory : failure;
  if (context.libuv >= 49) {
    // Set before the bytes are written, so they last only on an empty file.
    const dating = target.change({ accessed, modified });
    if (dating) return dating;
    target.change({ owner: { uid, gid } });
  }
  return target.change({ mode });
}

function send(context: Context, source: OpenFile, target: OpenFile, { size, modified }: Attributes): Outcome {
  const chunk = Buffer.allocUnsafe(Math.min(size, CHUNK_SIZE));
  for (let sent = 0; sent < size;) {
    const count = source.read(chunk, sent);
    if (count instanceof Failure) return count;
    if (count === 0) break;
    const written = target.write(chunk.subarray(0, count), null);
    if (written instanceof Failure) return written;
    sent += written;
  }
  return context.platform.libuv.copiesInOneCall ? target.change({ modified }) : undefined;
}
