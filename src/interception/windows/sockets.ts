// Windows has named pipes where the others have socket files.
import type { Server } from 'node:net';
import { realSystem } from '../../backends/host/real-system';
import type { Call } from '../../engine/node/forms';
import { nextTick } from '../../runtime/timers';
import { windowsView } from './windows-view';

const PIPE = /^[\\/]{2}[.?][\\/]pipe[\\/]/i;
const PORT = /^\s*\d*\s*$/;

export function listenAsWindows(listen: Call, args: unknown[], server: Server): unknown {
  const path = pathIn(args);
  const view = path === undefined ? undefined : windowsView();
  if (path === undefined || view === undefined) return listen(...args);
  if (PIPE.test(path)) {
    const address = server.address.bind(server);
    const real = socketFor(path);
    server.address = () => (address() === real ? path : address());
    return listen(...withPath(args, real));
  }
  // A test without a file system of its own may use the host's socket files.
  if (!view.fileSystem && !path.includes('\\')) return listen(...args);
  const { errors } = view.platform;
  const details = { code: 'EACCES', errno: errors.errnoOf('EACCES'), syscall: 'listen', address: path, port: -1 };
  const error = Object.assign(new Error(`listen EACCES: ${errors.describe('EACCES')} ${path}`), details);
  nextTick(() => server.emit('error', error));
  return server;
}

export function connectAsWindows(connect: Call, args: unknown[]): unknown {
  // `net.connect` passes its arguments on as one array, which it has marked.
  const list = Array.isArray(args[0]) ? (args[0] as unknown[]) : args;
  const path = pathIn(list);
  if (path !== undefined && PIPE.test(path) && windowsView()) list[0] = withPath(list, socketFor(path))[0];
  return connect(...args);
}

function pathIn([first]: unknown[]): string | undefined {
  const options = typeof first === 'object' ? (first as { path?: unknown; port?: unknown } | null) : undefined;
  const path = options ? options.port === undefined && options.path : first;
  return typeof path === 'string' && !PORT.test(path) ? path : undefined;
}

function withPath([first, ...rest]: unknown[], path: string): unknown[] {
  return [typeof first === 'object' ? { ...first, path } : path, ...rest];
}

/** What stands for a pipe on the host. Linux has sockets that need no file. */
function socketFor(pipe: string): string {
  const { platform, os, path } = realSystem();
  const name = `heapfs-pipe-${pipe.replace(PIPE, '').toLowerCase().replace(/[\\/]/g, '-').slice(-40)}`;
  return platform === 'linux' ? `\0${name}` : path.join(os.tmpdir(), name);
}
