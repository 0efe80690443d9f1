import { Buffer } from '../../../runtime/bytes';
import { checkBoolean, checkInteger, checkObject, checkSignal, type Options } from '../arguments/checks';
import { checkPath } from '../arguments/path-argument';
import { invalidValue, throwIfAborted } from '../errors/coded-errors';
import { NODE } from '../../../runtime/node-version';
import { FSWatcher } from './fs-watcher';
import { Inbox, type Backlog } from './inbox';
import { RecursiveWatcher } from './recursive-watcher';
import type { SystemWatches } from './system-watches';
import { needsEmulation, type Watcher } from './watch';

/** Node 20, and the emulation of a recursive watch, pass on only an event that the loop is waiting for. */
const NO_BACKLOG: Backlog = { limit: 0, overflow: 'drop' };

/** `fs.promises.watch`. Nothing is checked or watched before the first `next()`. */
export async function* watchIterator(
  watches: SystemWatches,
  filename: unknown,
  optionsArgument: unknown = {},
): AsyncGenerator<object, void> {
  const options = checkObject(optionsArgument, 'options');
  checkBoolean(options.recursive ?? false, 'options.recursive');
  const signal = options.signal as AbortSignal | undefined;
  if (needsEmulation(watches, options)) {
    return yield* eventsOf(new RecursiveWatcher(watches, filename, options), NO_BACKLOG, signal);
  }
  const path = checkPath(filename, watches.context.platform);
  const backlog = checkIteratorOptions(options);
  throwIfAborted(signal);
  yield* eventsOf(new FSWatcher(watches, path, { ...options, throwIfNoEntry: true }), backlog, signal);
}

/** Ends when the watcher is closed, as it is with its file system. */
async function* eventsOf(watcher: Watcher, backlog: Backlog, signal?: AbortSignal): AsyncGenerator<object, void> {
  const hasPrototype = NODE.watchEventHasPrototype || watcher instanceof RecursiveWatcher;
  const inbox = new Inbox(backlog);
  const close = (): void => watcher.close();
  watcher.on('change', (eventType: string, filename: string) =>
    inbox.put(hasPrototype ? { eventType, filename } : { __proto__: null, eventType, filename }),
  );
  watcher.on('close', () => inbox.close());
  signal?.addEventListener('abort', close);
  try {
    throwIfAborted(signal);
    for (let event = await inbox.take(); event; event = await inbox.take()) yield event;
    throwIfAborted(signal);
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
}

function checkIteratorOptions(options: Options): Backlog {
  const { persistent = true, recursive = false, maxQueue = 2048, overflow = 'ignore', encoding } = options;
  checkBoolean(persistent, 'options.persistent');
  checkBoolean(recursive, 'options.recursive');
  const backlog = NODE.watchIteratorQueuesEvents ? checkBacklog(maxQueue, overflow) : NO_BACKLOG;
  checkSignal(options.signal);
  if (!encoding || Buffer.isEncoding(encoding as string)) return backlog;
  if (NODE.watchEncodingErrorIsSwapped && typeof encoding === 'string')
    throw invalidValue(encoding, 'encoding', 'is invalid encoding');
  throw invalidValue('encoding', encoding, 'is invalid encoding');
}

function checkBacklog(maxQueue: unknown, overflow: unknown): Backlog {
  const limit = checkInteger(maxQueue, 'options.maxQueue');
  if (overflow === 'ignore' || overflow === 'error') return { limit, overflow: overflow === 'error' ? 'fail' : 'warn' };
  throw invalidValue('options.overflow', overflow, "must be one of: 'ignore', 'error'");
}
