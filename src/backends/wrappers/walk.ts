import { Failure, type Reason } from '../../engine/errors/failure';
import type { Outcome, Provider } from '../../engine/provider/provider';

/** These mean that nothing is at a path. Any other failure could hide a link. */
const ABSENT: readonly Reason[] = ['notFound', 'parentNotDirectory', 'notDirectory'];

/**
 * The absolute path, free of links and dots, where `path` leads, whether or not anything is there.
 * @param visit Sees each place before the provider is asked about it, and ends the walk by giving a failure.
 */
export function walk(
  provider: Provider,
  path: string,
  follow: boolean,
  visit?: (place: string) => Outcome,
): string | Failure {
  const { pathType } = provider.configuration;
  const { streamSeparator } = provider.platform.rules;
  const start = pathType.isAbsoluteRoot(pathType.split(path).root ?? '') ? '' : provider.realPath('.', true);
  if (start instanceof Failure) return start;
  const origin = pathType.split(start);
  let { root } = origin;
  let names = [...origin.names];
  /** In reverse, to be popped. */
  const pending: string[] = [];

  const turnTo = (text: string): void => {
    const next = pathType.split(text);
    if (next.root !== null) names = [];
    if (pathType.isAbsoluteRoot(next.root ?? '')) root = next.root;
    for (const name of next.names.toReversed()) pending.push(name);
  };
  turnTo(path);

  const followsLast = follow || pathType.withMainSeparator(path).endsWith(pathType.separator);
  let hops = 0;
  for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
    if (name === '..') names.pop();
    if (name === '..' || name === '.') continue;
    // A stream is a part of its file, and that of a link is its target's.
    const stream = streamSeparator === undefined ? -1 : name.indexOf(streamSeparator);
    names.push(stream > 0 ? name.slice(0, stream) : name);
    const place = pathType.format(root, names);
    const follows = pending.length > 0 || followsLast || stream > 0;
    const target = visit?.(place) ?? (follows ? targetOf(provider, place) : undefined);
    if (target instanceof Failure) return target;
    if (target === undefined) continue;
    if (++hops > provider.platform.limits.linkHops) return Failure.linkLoop;
    names.pop();
    turnTo(target);
  }
  return pathType.format(root, names);
}

function targetOf(provider: Provider, place: string): string | Failure | undefined {
  const found = provider.stat(place, false);
  if (found instanceof Failure) return ABSENT.includes(found.reason) ? undefined : found;
  return found.kind === 'link' ? provider.readSymbolicLink(place) : undefined;
}
