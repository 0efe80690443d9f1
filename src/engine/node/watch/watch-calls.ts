import type { Context } from '../context';
import { syncForm, type Call } from '../forms';
import { SystemWatches } from './system-watches';
import { watch } from './watch';
import { watchIterator } from './watch-iterator';
import { WatchedFiles } from './watched-files';

type WatchCalls = Record<'watch' | 'watchFile' | 'unwatchFile' | 'iterate', Call>;

/** The calls that watch one file system. What they share is made on first use. */
export function createWatchCalls(context: Context): WatchCalls {
  let watches: SystemWatches | undefined;
  let files: WatchedFiles | undefined;
  const system = (): SystemWatches => (watches ??= new SystemWatches(context));
  const watched = (): WatchedFiles => (files ??= new WatchedFiles(context));
  const immediate = (call: Call): Call => syncForm(context, (_context, a, b, c) => () => call(a, b, c));
  return {
    watch: immediate((path, options, listener) => watch(system(), path, options, listener)),
    watchFile: immediate((path, options, listener) => watched().watch(path, options, listener)),
    unwatchFile: immediate((path, listener) => watched().unwatch(path, listener)),
    iterate: (path, options) => watchIterator(system(), path, options),
  };
}
