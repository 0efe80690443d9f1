import { EventEmitter } from '../../../runtime/streams';
import { checkBoolean, checkSignal, type Options } from '../arguments/checks';
import { checkPath } from '../arguments/path-argument';
import { invalidValue } from '../errors/coded-errors';
import { NODE } from '../../../runtime/node-version';
import { checkIgnore } from './ignore-option';
import { Presence } from './presence';
import type { SystemWatches } from './system-watches';
import { TreeWatch } from './tree-watch';

/** What `fs.watch` gives for a tree where the system cannot watch one. Its names are strings, whatever the encoding. */
export class RecursiveWatcher extends EventEmitter {
  readonly #tree: TreeWatch;
  #presence: Presence | undefined;
  #isClosed = false;

  constructor(watches: SystemWatches, path: unknown, options: Options) {
    super();
    const { context } = watches;
    const { persistent, throwIfNoEntry } = checkTreeOptions(options);
    const isIgnored = checkIgnore(options.ignore, context.platform);
    const root = context.resolve(checkPath(path, context.platform));
    this.#tree = new TreeWatch(watches, root, isIgnored, {
      onChange: (type, name) => this.emit('change', type, name),
      onError: (error) => this.emit('error', error),
    });
    try {
      this.#tree.start(context.check(context.provider.stat(root, true), 'stat', root).kind);
    } catch (error) {
      if (isThrownAtStart(error as NodeJS.ErrnoException, throwIfNoEntry)) {
        this.#tree.close();
        throw Object.assign(error as Error, { filename: root });
      }
      if (this.#tree.isIdle) return;
    }
    this.#presence = new Presence(context.state, () => this.close(), persistent);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#tree.close();
    this.#presence?.end();
    this.emit('close');
  }

  ref(): void {
    if (NODE.treeWatcherCanUnref) this.#presence?.keepAlive(true);
  }

  unref(): void {
    if (NODE.treeWatcherCanUnref) this.#presence?.keepAlive(false);
  }
}

Object.defineProperty(RecursiveWatcher, 'name', { value: 'FSWatcher' });

function checkTreeOptions(options: Options): { persistent: boolean; throwIfNoEntry: boolean } {
  const { recursive, signal, encoding } = options;
  checkBoolean(recursive, 'options.recursive');
  const persistent = checkBoolean(options.persistent ?? true, 'options.persistent');
  checkSignal(signal ?? undefined);
  const throwIfNoEntry =
    !NODE.watchTakesThrowIfNoEntry || checkBoolean(options.throwIfNoEntry ?? true, 'options.throwIfNoEntry');
  if (typeof (encoding ?? '') !== 'string') throw invalidValue('options.encoding', encoding);
  return { persistent, throwIfNoEntry };
}

/** Before version 26, Node drops all errors but ENOENT. Version 24 has the sense of `throwIfNoEntry` reversed. */
function isThrownAtStart({ code, name }: NodeJS.ErrnoException, throwIfNoEntry: boolean): boolean {
  if (name === 'ClosedFileSystemException') return true;
  if (NODE.treeWatcherThrowsAnyError) return throwIfNoEntry || code !== 'ENOENT';
  return code === 'ENOENT' && (!NODE.watchTakesThrowIfNoEntry || !throwIfNoEntry);
}
