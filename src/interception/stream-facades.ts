import { quote } from '../engine/errors/illegal-argument';
import { isUrl } from '../engine/node/arguments/file-url';
import { defineStreamClass, openStream, streamMaker, type StreamHome } from '../engine/node/file-streams';
import type { Call } from '../engine/node/forms';
import type { FsModule } from '../engine/node/fs-module';
import { realSystem } from '../backends/host/real-system';
import { loadFileStream, type FileStreamName } from '../runtime/streams';
import type { Route } from './fs-facade';
import { defineExport, defineLive, disguise } from './mirror';
import { toRealArguments } from './real-disk';
import type { Target } from './target';
import { projectPathOf } from './url-facade';

const STREAM_CALLS = ['open', 'read', 'write', 'writev', 'fsync', 'close'] as const;

/**
 * Gives the facade stream classes that choose their file system for each new stream. graceful-fs derives from these
 * once, at load, so one class must serve the real disk and every test.
 */
export function addStreams(fs: FsModule, route: Route): void {
  for (const name of ['ReadStream', 'WriteStream'] as const) {
    const Stream = streamClass(name, fs, route);
    defineExport(fs, name, Stream);
    defineExport(fs, `File${name}`, Stream);
    defineExport(fs, `create${name}`, disguise(streamMaker(fs, name), fs[`create${name}`]));
  }
  // Node loads this class only when it is read.
  let Utf8Stream: object | undefined;
  if ('Utf8Stream' in fs) defineLive(fs, 'Utf8Stream', () => (Utf8Stream ??= utf8StreamClass(fs)));
}

function streamClass(name: FileStreamName, fs: FsModule, route: Route): object {
  const Base = loadFileStream(name);
  return defineStreamClass(Base, Base.prototype, (stream, path, options) => {
    const descriptor = typeof options === 'object' ? (options as { fd?: unknown } | null)?.fd : undefined;
    const args = [descriptor ?? path, options];
    const target = route(name, args);
    if (!target) {
      const real = args[0] === descriptor ? path : args[0];
      return void Reflect.apply(Base, stream, toRealArguments(name, [real, options]));
    }

    const file = (isUrl(path) ? projectPathOf(path) : undefined) ?? path;
    target.opening(
      () => `fs.create${name}(${quote(file)})`,
      () => openStream(Base, homeIn(target, fs), stream, file, options),
    );
    target.streams.add(stream);
    stream.once('close', () => target.streams.delete(stream));
  });
}

/** Keeps a stream with the target that made it, whoever writes to it later. */
function homeIn(target: Target, facade: FsModule): StreamHome {
  // A hook's stream must not follow the running test, in whose file system its descriptor means something else.
  const calls = (target.yields ? target.fileSystem.fs : facade) as unknown as Record<string, Call>;
  const fs: Record<string, Call> = {};
  for (const name of STREAM_CALLS) fs[name] = (...args) => target.within(() => calls[name]!(...args));
  return { fs, state: target.fileSystem.processState, isClosed: () => target.isClosed };
}

/** Node's class takes the module to write with as an option. */
function utf8StreamClass(fs: FsModule): object {
  const Real = Reflect.get(realSystem().fs, 'Utf8Stream') as new (options: object) => object;
  return class Utf8Stream extends Real {
    constructor(options: { fs?: object } = {}) {
      super({ ...options, fs: { ...fs, ...options.fs } });
    }
  };
}
