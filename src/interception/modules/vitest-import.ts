// Vitest's own `import` asks a server in another process. A module in memory goes to Node's `import` in its place.
import { realSystem } from '../../backends/host/real-system';
import type { Target } from '../target';
import { OWN_URL } from './hooks/own-url';
import type { Registry } from './hooks/vitest-hooks';
import { locate } from './locate';
import { ModuleSpace } from './module-space';
import { ownUrlOf, requestForUrl, type UrlRequest } from './module-urls';
import { lenientStyle } from './vitest-typescript';

/**
 * @param root Vite spells a path in that directory from there, with a leading slash.
 * @returns The URL of a module in memory, or else what to ask Vitest for.
 */
export function resolveForVitest(target: Target, specifier: string, importer: string, root: string): string {
  const request = requestFor(target, specifier, importer, root);
  const found = request && locate(target, request);
  if (!found) return specifier;
  return found.space ? ownUrlOf({ ...found, isLenient: true }, request.suffix) : found.specifier;
}

/** @param stack The ids of the modules that led to the import of `id`. Those that are still loading will hold it. */
export function markDependents(target: Target, registry: Registry, id: string, stack: readonly string[]): void {
  const space = ModuleSpace.of(target);
  if (!OWN_URL.test(id) && !(space.hasDependents && space.isDependent(registry.get(id)))) return;
  for (const importer of stack) {
    const module = registry.get(importer);
    if (module && !module.evaluated) space.addDependent(module, () => registry.forget(importer, module));
  }
}

function requestFor(target: Target, specifier: string, importer: string, root: string): UrlRequest | undefined {
  const style = lenientStyle();
  if (specifier.startsWith('file:')) return requestForUrl(specifier, importer, style);
  const [, given = '', suffix = ''] = /^(?:\/@fs(?=\/))?([^?]*)(.*)$/s.exec(specifier) ?? [];
  // Vite's own modules and queries, such as `?raw`.
  if (/^(?:\0|\/@|[a-z][\w-]+:)/.test(given) || /[?&](?:raw|url|inline|worker|_vitest_original)\b/.test(suffix))
    return undefined;
  const request = { specifier: given, importer, style, suffix };
  if (!given.startsWith('/') || specifier.startsWith('/@fs/')) return request;
  const { layers } = ModuleSpace.of(target);
  const inRoot = realSystem().path.join(root, given);
  const exists = (path: string): boolean =>
    ['', ...style.extensions].some((extension) => layers.kindOf(layers.toShown(path + extension)));
  return realSystem().fs.existsSync(inRoot) || (!exists(given) && exists(inRoot))
    ? { ...request, specifier: inRoot }
    : request;
}
