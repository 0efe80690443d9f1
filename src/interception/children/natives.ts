// What a target's calls of `node:sqlite`, `process.loadEnvFile` and socket files do.
import { errorMonitor, type EventEmitter } from 'node:events';
import { realSystem } from '../../backends/host/real-system';
import { quote } from '../../engine/errors/illegal-argument';
import type { Call } from '../../engine/node/forms';
import { reportEscape } from '../escapes';
import { textOf } from '../pass-through';
import type { Target } from '../target';
import { addCause, FOLLOW_ADVICE, onlyInMemory } from './causes';

type Explain = (error: unknown) => void;

export function loadEnvFileFor(target: Target, given: unknown, load: Call): unknown {
  const path = textOf(given ?? '.env');
  if (path === undefined) return load(given);
  return explaining(escape(target, 'loadEnvFile', `process.loadEnvFile(${quote(path)})`, path), () => load(given));
}

export function useSocketFor(
  target: Target,
  socket: EventEmitter,
  path: string,
  use: (path: string) => unknown,
): unknown {
  socket.once(errorMonitor, escape(target, 'socket file', `The socket file ${quote(path)}`, path));
  return use(path);
}

export function openDatabaseFor(target: Target, given: unknown, open: (path: unknown) => object): object {
  const path = databaseFileOf(given);
  if (path === undefined) return open(given);
  return explaining(escape(target, 'sqlite', `The SQLite database ${quote(path)}`, path), () => open(given));
}

export function backUpFor(target: Target, given: unknown, backUp: (path: unknown) => Promise<unknown>): unknown {
  const path = databaseFileOf(given);
  if (path === undefined) return backUp(given);
  const explain = escape(target, 'sqlite', `The SQLite backup ${quote(path)}`, path);
  return backUp(given).catch((error: unknown) => {
    explain(error);
    throw error;
  });
}

/** Nothing for a database that SQLite keeps to itself. It takes a name that starts with `file:` for a URI. */
function databaseFileOf(given: unknown): string | undefined {
  const name = textOf(given) ?? '';
  const [, uriPath, query] = /^file:(?:\/\/[^/]*)?([^?#]*)\??([^#]*)/.exec(name) ?? [];
  const path =
    uriPath === undefined ? name : new URLSearchParams(`p=${uriPath.replace(/[+&]/g, encodeURIComponent)}`).get('p')!;
  return path === '' || path === ':memory:' || new URLSearchParams(query).get('mode') === 'memory' ? undefined : path;
}

function escape(target: Target, kind: string, call: string, path: string): Explain {
  const { path: host, cwd } = realSystem();
  if (target.reach.passThrough?.covers(host.resolve(cwd(), path))) return () => {};
  const explanation = reportEscape(target, { kind, call, advice: FOLLOW_ADVICE });
  const findCause = (): string | undefined => onlyInMemory(target, path) ?? onlyInMemory(target, host.dirname(path));
  return (error) => addCause(error, findCause, explanation);
}

function explaining<T>(explain: Explain, action: () => T): T {
  try {
    return action();
  } catch (error) {
    explain(error);
    throw error;
  }
}
