import { Failure } from '../errors/failure';
import { MemoryProvider } from '../memory/memory-provider';
import type { Provider } from '../provider/provider';
import { absolutePath } from './absolute-path';

export function linkResolverOf(provider: Provider): Provider['linkResolver'] {
  return provider instanceof MemoryProvider ? provider : provider.linkResolver;
}

/** Where a path leads, or would if its last name, or the target of that link, existed. */
export function realPathOf(provider: Provider, path: string, follow: boolean): string {
  const resolver = linkResolverOf(provider);
  const { pathType } = provider.configuration;
  for (let hops = 0; resolver && hops <= provider.platform.limits.linkHops; hops++) {
    const real = resolver.realPath(path, follow);
    if (!(real instanceof Failure)) return real;
    const { root, names } = pathType.split(path);
    const parent = resolver.realPath(pathType.format(root, names.slice(0, -1)) || '.', true);
    if (parent instanceof Failure) break;
    const place = absolutePath(provider, names.at(-1) ?? '', parent);
    const target = follow ? resolver.readSymbolicLink(place) : Failure.notLink;
    if (target instanceof Failure) return place;
    path = pathType.split(target).root === null ? pathType.childOf(parent, target) : target;
  }
  return absolutePath(provider, path);
}
