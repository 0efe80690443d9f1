// Objects that always stand for the running test's, so that code may keep them from test to test.
import { FileSystem } from '../../engine/file-system/file-system';
import type { Call } from '../../engine/node/forms';
import type { FsModule } from '../../engine/node/fs-module';
import type { PathModule } from '../../engine/platform/node-paths';
import { pathMembers } from '../fixture/path-members';

/** The same for all file systems. */
const SHARED = new Set<PropertyKey>(['Dir', 'Dirent', 'Stats', 'posix', 'win32']);

/**
 * Has the members of `sample`, and looks each up in `current()` when it is used. Functions are ordinary properties,
 * which can be spied on.
 */
function following<T extends object>(sample: T, current: () => T, into: object = {}): T {
  for (const key of Reflect.ownKeys(sample)) {
    if (key === '_lazyExports' || !Object.prototype.propertyIsEnumerable.call(sample, key)) continue;
    const value: unknown = Reflect.get(sample, key);
    const get = (): never => Reflect.get(current(), key) as never;
    let descriptor: PropertyDescriptor = { get };
    if (SHARED.has(key)) descriptor = { value, writable: true };
    else if (typeof value === 'function') descriptor = { value: followingFunction(value as Call, get), writable: true };
    else if (typeof value === 'object' && value) descriptor = { value: following(value, get), writable: true };
    Object.defineProperty(into, key, { ...descriptor, enumerable: true, configurable: true });
  }
  return into as T;
}

function followingFunction(sample: Call, current: () => Call): Call {
  function call(this: unknown, ...args: unknown[]): unknown {
    if (!new.target) return current().apply(this, args);
    return Reflect.construct(current(), args, new.target === call ? current() : new.target);
  }
  call.prototype = sample.prototype as unknown;
  Object.defineProperty(call, 'name', { value: sample.name });
  Object.defineProperty(call, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      const isOfPrototype = Function.prototype[Symbol.hasInstance].call(this, value);
      return isOfPrototype || (this === call && value instanceof current());
    },
  });
  return following(sample, current, call);
}

export function followingModules(sample: FileSystem, current: () => FileSystem): { fs: FsModule; path: PathModule } {
  return { fs: following(sample.fs, () => current().fs), path: following(sample.path, () => current().path) };
}

export function followingFileSystem(modules: Pick<FileSystem, 'fs' | 'path'>, current: () => FileSystem): FileSystem {
  const members = Object.create(FileSystem.prototype) as FileSystem;
  const standIn: FileSystem = new Proxy(members, {
    get(_, key): unknown {
      if (Object.hasOwn(members, key) || key in Object.prototype) return Reflect.get(members, key);
      if (typeof Object.getOwnPropertyDescriptor(FileSystem.prototype, key)?.value !== 'function')
        return Reflect.get(current(), key);
      return (...args: unknown[]): unknown => {
        const fileSystem = current();
        const actual = args.map((argument) => (argument === standIn ? fileSystem : argument));
        return (Reflect.get(fileSystem, key) as Call).apply(fileSystem, actual);
      };
    },
  });

  const own = { ...modules, ...pathMembers(standIn, () => current().face) };
  Object.defineProperties(members, Object.getOwnPropertyDescriptors(own));
  return standIn;
}
