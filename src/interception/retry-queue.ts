import { realSystem } from '../backends/host/real-system';
import type { Call } from '../engine/node/forms';
import { facadeFor } from './facades';
import { defineMember } from './mirror';
import { whenPatchesEnd } from './patches';
import { currentTarget, type Target } from './target';

/** Where all copies of graceful-fs share the calls that met EMFILE. Each entry starts with the function to try again. */
const QUEUE = Symbol.for('graceful-fs.queue');

type Entry = [retry: Call, ...rest: unknown[]];

const bound = new WeakSet<Entry>();

/**
 * graceful-fs tries its queue again whenever any test closes a file. This makes each retry go where the first try went.
 * @param ending Gets the entries that are there already.
 */
export function keepRetriesWithTheirTargets(ending: Target): void {
  const queue = (Reflect.get(facadeFor('fs'), QUEUE) ?? Reflect.get(realSystem().modules.fs, QUEUE)) as
    Entry[] | undefined;
  if (!Array.isArray(queue) || Object.hasOwn(queue, 'push')) return;
  for (const entry of queue) bind(entry, ending);
  const push = (entry: Entry): number => Array.prototype.push.call(queue, bind(entry, currentTarget()));
  defineMember(queue, 'push', push);
  whenPatchesEnd(() => Reflect.deleteProperty(queue, 'push'));
}

function bind(entry: Entry, target: Target | undefined): Entry {
  const [retry] = entry;
  if (target && !bound.has(entry)) entry[0] = (...args) => target.within(() => retry(...args));
  bound.add(entry);
  return entry;
}
