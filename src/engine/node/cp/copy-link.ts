import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { Context } from '../context';
import { createSymbolicLink, unlink } from '../operations/names';
import { NODE_MAJOR } from '../../../runtime/node-version';
import { find, isWithin, leadsToDirectory, type FoundPair } from './pair';
import { intoItself, linkOverItsParent } from './refusals';

/** Unless it is `verbatim`, the new link has an absolute target. It replaces a link, whatever `force` says. */
export function copyLink(context: Context, { from, to, existing }: FoundPair, verbatim: boolean): void {
  const { provider, platform } = context;
  const { module } = platform.paths;
  const absolute = (link: string, target: string): string =>
    module.isAbsolute(target) ? target : context.resolve(module.dirname(link), target);
  const [source, destination] = [context.toSystemPath(from), context.toSystemPath(to)];

  const stored = nameToText(context.check(provider.readSymbolicLink(source), 'readlink', source));
  const target = verbatim ? stored : absolute(from, stored);
  const isForDirectory = NODE_MAJOR >= 24 && leadsToDirectory(context, from);
  const old = existing ? provider.readSymbolicLink(destination) : Failure.notLink;
  if (old !== Failure.notLink) {
    const oldTarget = absolute(to, nameToText(context.check(old, 'readlink', destination)));
    if ((NODE_MAJOR < 24 || isForDirectory) && isWithin(context, oldTarget, target)) {
      throw intoItself(target, oldTarget, to);
    }
    const { kind } = find(context, context.form === 'sync' ? to : from, true);
    if (kind === 'directory' && isWithin(context, target, oldTarget)) throw linkOverItsParent(target, oldTarget, to);
    unlink(context, to)();
  }
  createSymbolicLink(context, target, destination, NODE_MAJOR < 26 ? undefined : isForDirectory ? 'dir' : 'file');
}
