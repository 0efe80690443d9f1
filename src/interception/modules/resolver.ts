import type { Entries } from './layers';
import { withLibrary, type Resolver } from './libraries';
import { codedError, type Style } from './request';

/** The library's errors have no codes, so its words lead to Node's. */
const CODES = [
  [/ is not exported /, 'ERR_PACKAGE_PATH_NOT_EXPORTED'],
  [/ is not imported /, 'ERR_PACKAGE_IMPORT_NOT_DEFINED'],
  [/^Invalid "(?:ex|im)ports" target/, 'ERR_INVALID_PACKAGE_TARGET'],
] as const;
const MISSING = /^Can't resolve|no valid target file/;

const resolvers = new Map<string, Resolver>();
/** What the resolvers look at during the current call. They remember nothing. */
let current: Entries | undefined;

/** The file that a path or a package's specifier stands for in a directory, by Node's rules. */
export function resolveIn(entries: Entries, directory: string, specifier: string, style: Style): string | undefined {
  current = entries;
  try {
    // The library would take these for the start of a query or a fragment.
    const escaped = specifier.replace(/(?!^)[#?]/g, '\0$&');
    const file = withLibrary('enhanced-resolve', ({ ResolverFactory }) => {
      const key = JSON.stringify(style);
      if (!resolvers.has(key)) resolvers.set(key, ResolverFactory.createResolver(optionsFor(style)));
      return resolvers.get(key)!.resolveSync({}, directory, escaped);
    });
    return file ? file.replaceAll('\0', '') : undefined;
  } catch (error) {
    const { message } = error as Error;
    if (MISSING.test(message)) return undefined;
    throw codedError(CODES.find(([words]) => words.test(message))?.[1] ?? 'ERR_INVALID_PACKAGE_CONFIG', message);
  } finally {
    current = undefined;
  }
}

function optionsFor({ conditions, extensions, isExact = false }: Style): object {
  const kindOf = (path: string): string => {
    const kind = current!.kindOf(path);
    if (kind === undefined) throw codedError('ENOENT', path);
    return kind;
  };
  // With these options, it calls no other function.
  const fileSystem = {
    statSync(path: string) {
      const kind = kindOf(path);
      return { isFile: () => kind === 'file', isDirectory: () => kind === 'directory' };
    },
    readFileSync: (path: string) => (kindOf(path), current!.read(path)),
  };
  return {
    fileSystem,
    useSyncFileSystemCalls: true,
    symlinks: false,
    pnpApi: null,
    conditionNames: [...conditions],
    extensions: [...extensions],
    fullySpecified: isExact,
  };
}
