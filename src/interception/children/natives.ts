// What a target's calls of `node:sqlite`, `process.loadEnvFile` and socket files do.
import { Buffer } from 'node:buffer';
import { errorMonitor, type EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';
import util from 'node:util';
import { realSystem } from '../../backends/host/real-system';
import { quote } from '../../engine/errors/illegal-argument';
import type { Call } from '../../engine/node/forms';
import { followAdvice, reportEscape, type Escape } from '../escapes';
import { defineMember } from '../mirror';
import { textOf } from '../pass-through';
import type { Target } from '../target';
import { beforeCalls } from './before-calls';
import { addCause, onlyInMemory } from './causes';
import { faultsAdvice, followsChildren, twinOrAdvice } from './following';
import { isShared, leave } from './twin/claims';
import { isLent } from './twin/lending';
import { namesBelow, rootOf } from './twin/places';
import type { Twin } from './twin/twin';

/** How native code gets at one of the test's files. */
interface Access {
  /** The path to give to native code, if that is not the test's own. */
  readonly realPath?: string;
  /** Starts to keep the real file and the test's alike, until the function that it returns is called. */
  open(): () => void;
  explain(error: unknown): void;
}

const AS_GIVEN: Access = { open: () => () => {}, explain() {} };
/** What SQLite puts after a database's name for the files that belong to it. */
const SUFFIXES = ['', '-journal', '-wal', '-shm'];

export function loadEnvFileFor(target: Target, given: unknown, load: Call): unknown {
  const path = textOf(given ?? '.env');
  if (path === undefined || isMeantToBeReal(target, path)) return load(given);
  if (!followsChildren(target)) {
    const call = `process.loadEnvFile(${quote(path)})`;
    return using(escape(target, path, { kind: 'loadEnvFile', call, advice: followAdvice('children') }), () =>
      load(given),
    );
  }
  const variables = util.parseEnv(target.fileSystem.fs.readFileSync(path, 'utf8'));
  for (const [name, value] of Object.entries(variables)) process.env[name] ??= value;
  return undefined;
}

export function useSocketFor(
  target: Target,
  socket: EventEmitter,
  path: string,
  isServer: boolean,
  use: (path: string) => unknown,
): unknown {
  const access = socketAccess(target, path, isServer);
  const close = access.open();
  socket.once(errorMonitor, (error) => access.explain(error));
  beforeCalls(socket, 'emit', (event) => (event === 'close' || event === 'error') && close());
  return use(access.realPath ?? path);
}

export function openDatabaseFor(target: Target, given: unknown, open: (path: unknown) => object): object {
  const [access, name] = databaseAccess(target, given, 'The SQLite database');
  let close = access.open();
  try {
    const database = using(access, () => open(name));
    if (access.realPath === undefined) return database;
    // SQLite writes the last of its log as it closes.
    for (const method of ['close', Symbol.dispose]) {
      const original: unknown = Reflect.get(database, method);
      if (typeof original !== 'function') continue;
      defineMember(database, method, () => {
        original.call(database);
        close();
      });
    }
    beforeCalls(database, 'open', () => {
      close();
      close = access.open();
    });
    return database;
  } catch (error) {
    close();
    throw error;
  }
}

export function backUpFor(target: Target, given: unknown, backUp: (path: unknown) => Promise<unknown>): unknown {
  const [access, name] = databaseAccess(target, given, 'The SQLite backup');
  const close = access.open();
  try {
    const failed = (error: unknown): never => {
      access.explain(error);
      throw error;
    };
    return backUp(name).catch(failed).finally(close);
  } catch (error) {
    close();
    throw error;
  }
}

function socketAccess(target: Target, path: string, isServer: boolean): Access {
  if (isMeantToBeReal(target, path)) return AS_GIVEN;
  const { fs, path: host } = realSystem();
  const root = followsChildren(target) ? rootOf(target) : undefined;
  // A service of the host, such as Docker, has nothing to do with the test's files.
  const isOfHost = root && !isServer && host.isAbsolute(path) && !namesBelow(root, path) && fs.existsSync(path);
  if (isOfHost) return AS_GIVEN;
  const call = `The socket file ${quote(path)}`;
  const twin = twinOrAdvice(target, call);
  if (typeof twin === 'string') return escape(target, path, { kind: 'socket file', call, advice: twin });
  const realPath = twin.locate(twin.resolve(path))?.realPath;
  if (realPath !== undefined) return inTwin(target, twin, realPath, isServer);
  const advice = 'It is outside the folders that follow the test, so put it in os.tmpdir().';
  return escape(target, path, { kind: 'socket file', call, advice });
}

/** Also returns the name to give to SQLite, which reads a name that starts with `file:` as a URI. */
function databaseAccess(target: Target, given: unknown, what: string): [Access, unknown] {
  const name = textOf(given) ?? '';
  const [, uriPath, query = ''] = /^file:(?:\/\/[^/]*)?([^?#]*)(\?[^#]*)?/.exec(name) ?? [];
  const path =
    uriPath?.replace(/(?:%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString()) ?? name;
  const hasNoFile = path === '' || path === ':memory:' || new URLSearchParams(query).get('mode') === 'memory';
  if (hasNoFile || isMeantToBeReal(target, path)) return [AS_GIVEN, given];
  const call = `${what} ${quote(path)}`;
  const twin = twinOrAdvice(target, call);
  if (typeof twin === 'string') return [escape(target, path, { kind: 'sqlite', call, advice: twin }), given];
  const advice = faultsAdvice(target);
  if (advice) reportEscape(target, { kind: 'sqlite', call, advice });
  const realPath = realPathOfDatabase(target, twin, twin.resolve(path));
  const fullQuery = uriPath === undefined ? (given as Partial<URL>).href && (given as URL).search : query;
  return [inTwin(target, twin, realPath, true), fullQuery ? pathToFileURL(realPath).href + fullQuery : realPath];
}

/** SQLite needs no more than its own files, so a database can follow from anywhere. */
function realPathOfDatabase({ fileSystem, reach }: Target, twin: Twin, path: string): string {
  const found = twin.locate(path);
  if (found && !found.pairing.options.isPartial) return found.realPath;
  const host = realSystem().path;
  if (fileSystem.memoryProvider('follow').access(host.dirname(path), 0, true))
    return host.join(twin.root, '.missing', host.basename(path));
  const files = SUFFIXES.map((suffix) => path + suffix);
  const pairing =
    twin.pairings.find(({ options }) => !options.isForChildren && options.includes(path)) ??
    twin.pair(host.dirname(path), {
      includes: (each) => files.includes(each),
      isPartial: reach.overlay,
      startsWith: files.map((each) => host.basename(each)),
      isForChildren: false,
    });
  return host.join(pairing.realFolder, host.basename(path));
}

/** @param canOutlive Whether the twin stays for it after a hook such as `beforeAll`. */
function inTwin(target: Target, twin: Twin, realPath: string, canOutlive: boolean): Access {
  const occupant = { outlivesTarget: canOutlive && isShared(target) };
  const open = (): (() => void) => {
    twin.admit(occupant);
    twin.push();
    return () => leave(twin, occupant);
  };
  return { ...AS_GIVEN, realPath, open };
}

function isMeantToBeReal({ reach }: Target, path: string): boolean {
  const host = realSystem().path;
  const isAsGiven = host.isAbsolute(path) || reach.overlay || !reach.follow.includes('children');
  const real = host.resolve(realSystem().cwd(), path);
  return isAsGiven && (isLent(real) || Boolean(reach.passThrough?.covers(real)));
}

function escape(target: Target, path: string, what: Escape): Access {
  const explanation = reportEscape(target, what);
  const findCause = (): string | undefined =>
    onlyInMemory(target, path) ?? onlyInMemory(target, realSystem().path.dirname(path));
  return { ...AS_GIVEN, explain: (error) => addCause(error, findCause, explanation) };
}

function using<T>(access: Access, action: () => T): T {
  try {
    return action();
  } catch (error) {
    access.explain(error);
    throw error;
  }
}
