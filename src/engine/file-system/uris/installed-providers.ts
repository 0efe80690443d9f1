import { HAS_REAL_DISK } from '../../../runtime/abilities';
import { loadRealDisk } from '../../../runtime/libraries';
import { illegalArgument } from '../../errors/illegal-argument';
import { ProviderNotFoundException } from '../../errors/registry-exceptions';
import type { FileSystemProvider } from './file-system-provider';
import { memorySchemes } from './memory-schemes';
import { registry } from './registry';

const ENTRY_POINTS = new Map([
  ['jar', 'heapfs/zip'],
  ['webdav', 'heapfs/webdav'],
  ['webdavs', 'heapfs/webdav'],
  ['azb', 'heapfs/azure'],
]);

/** Those installed through this copy of heapfs. They go before another copy's, which would not know its classes. */
const own = new Map<string, FileSystemProvider>();

/** Lets `FileSystems` open the URIs of a scheme. It replaces an earlier provider of that scheme. */
export function installProvider(provider: FileSystemProvider): void {
  if (typeof provider?.identify !== 'function' || typeof provider.open !== 'function')
    throw illegalArgument('installProvider(): provider', 'an object with scheme, identify() and open()', provider);
  const { scheme } = provider;
  if (typeof scheme !== 'string' || !/^[a-z][a-z\d+.-]+$/.test(scheme))
    throw illegalArgument('scheme', 'a URI scheme of two or more characters, in lower case, without the colon', scheme);
  if (memorySchemes.some((each) => each.scheme === scheme))
    throw illegalArgument('scheme', 'another than those of the in-memory file systems', scheme);
  own.set(scheme, provider);
  registry().providers.set(scheme, provider);
}

export function installedProviders(): FileSystemProvider[] {
  return [...memorySchemes, ...new Map([...registry().providers, ...own]).values()];
}

export function providerFor(scheme: string): FileSystemProvider {
  const find = (): FileSystemProvider | undefined => installedProviders().find((each) => each.scheme === scheme);
  // The real disk needs no import, as in Java, but only those who ask for it pay for loading it.
  if (HAS_REAL_DISK && scheme === 'file' && !find()) loadRealDisk();
  const provider = find();
  if (provider) return provider;

  const entryPoint = ENTRY_POINTS.get(scheme);
  if (!HAS_REAL_DISK && (entryPoint || scheme === 'file'))
    throw new ProviderNotFoundException(`The scheme '${scheme}' needs Node, and does not work in a browser.`);
  const schemes = installedProviders().map((each) => each.scheme);
  const advice = entryPoint ? `Add: import '${entryPoint}';` : `Those installed are ${schemes.join(', ')}.`;
  throw new ProviderNotFoundException(`No provider for the scheme '${scheme}' is installed. ${advice}`);
}
