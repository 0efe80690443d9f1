import { nodeRequire } from '../../backends/host/real-system';
import { textOf } from '../pass-through';
import { always, firstPath, guardCalls, guardWebCalls, type Use } from '../runtime-calls';

type Class = { readonly prototype: object } | undefined;

interface Namespace {
  readonly $: { readonly ShellPromise: Class };
  readonly Archive: Class;
  readonly Glob: Class;
  readonly Image: Class;
}

const socket: Use = (options?: { unix?: string }) => options?.unix;
const database: Use = (name: unknown) => typeof name === 'string' && name !== ':memory:' && name;
const directory: Use = (given?: string | { cwd?: string }) => (typeof given === 'string' ? given : given?.cwd) ?? '.';

/** `new SQL()` takes a URL or options, and only SQLite's name a file. */
const sql: Use = (given: unknown, more?: object) => {
  const isUrl = typeof given === 'string' || given instanceof URL;
  const options: { adapter?: string; url?: unknown; filename?: unknown } = {
    ...(isUrl ? { url: given } : (given as object)),
    ...more,
  };
  const name = textOf(options.filename) ?? (options.url as string | URL | undefined)?.toString() ?? '';
  const file = name.replace(/^(?:sqlite|file):(?:\/\/)?/, '');
  return (options.adapter === 'sqlite' || file !== name) && file !== ':memory:' && file;
};

/** Makes an escape of each call of Bun's that uses files in native code. */
export function guardBunCalls(bun: object): void {
  const { $, Archive, Glob, Image } = bun as Namespace;
  const load = nodeRequire();
  const sqlite = load('bun:sqlite') as { Database: object };
  guardCalls(Glob?.prototype, 'Bun.Glob’s ', { scan: directory, scanSync: directory });
  guardCalls(Archive, 'Bun.Archive.', { write: firstPath });
  guardCalls(Archive?.prototype, 'Bun.Archive’s ', { extract: firstPath });
  guardCalls(Image?.prototype, 'Bun.Image’s ', { write: firstPath });
  // A command of any shell starts in one of these.
  guardCalls($.ShellPromise?.prototype, 'Bun.$`…`.', { then: always, run: always });
  guardCalls(bun, 'Bun.', {
    spawn: always,
    spawnSync: always,
    which: always,
    build: always,
    openInEditor: always,
    cron: (_path: unknown, schedule: unknown) => typeof schedule === 'string',
    mmap: firstPath,
    Image: (source: unknown) => typeof source === 'string' && !source.startsWith('data:') && source,
    FileSystemRouter: (options?: { dir?: string }) => options?.dir,
    SQL: sql,
    serve: socket,
    listen: socket,
    connect: socket,
  });
  guardCalls(sqlite.Database, 'Database.', { open: database });
  guardCalls(sqlite, 'new ', { Database: database });
  Reflect.set(sqlite, 'default', sqlite.Database);
  guardCalls(load('bun:ffi') as object, '', { dlopen: firstPath, cc: always });
  guardWebCalls();
}
