import { Failure } from '../../engine/errors/failure';
import type { Attributes, LinkType, Provider } from '../../engine/provider/provider';

/** The top of a tree on one provider. */
export interface Site {
  readonly provider: Provider;
  /** The absolute paths by which the top is known, the real one first. */
  readonly paths: readonly [string, ...string[]];
}

/** What becomes of names, modes and link targets when a tree goes from one file system to another. */
export class TreeTranslation {
  /** Whether the source has modes that mean something elsewhere. Windows has only its read-only attribute. */
  readonly #keepsModes: boolean;
  readonly #from: Site;
  readonly #to: Site;

  constructor(from: Site, to: Site) {
    this.#from = from;
    this.#to = to;
    const { platform, user } = from.provider;
    const { mode } = platform.permissions.ofNew(user, 'directory', 0o777, 0, { mode: 0o777, uid: 0, gid: 0 });
    this.#keepsModes = mode === 0o777;
  }

  /** Why no entry can have this name there, if none can. */
  checkName(name: string): Failure | undefined {
    const { configuration, platform } = this.#to.provider;
    const { pathType } = configuration;
    const isPath = pathType.withMainSeparator(name).includes(pathType.separator) || /^\.{0,2}$/.test(name);
    const namesStream = platform.rules.streamSeparator !== undefined && name.includes(platform.rules.streamSeparator);
    return isPath || namesStream ? Failure.illegalName : platform.limits.checkName(name);
  }

  /** Names with the same key are one name there. */
  keyOf(name: string): string {
    return this.#to.provider.configuration.names.canonical(name);
  }

  /** Without the set-id and sticky bits, since the owner changes. */
  modeOf({ kind, mode }: Attributes): number {
    if (this.#keepsModes) return mode & 0o777;
    return kind === 'directory' ? 0o755 : mode & 0o644;
  }

  /** An absolute target within the tree moves with it. Any other keeps its names, and so stays on the new file system. */
  targetOf(target: string): string {
    const { pathType, names: rules } = this.#from.provider.configuration;
    const there = this.#to.provider.configuration.pathType;
    const { root, names } = pathType.split(target);
    if (root === null) return pathType === there ? target : there.format(null, names);

    const spelt = [root, ...names].map(rules.canonical);
    for (const path of this.#from.paths) {
      const top = pathType.split(path);
      const isWithin = [top.root ?? '', ...top.names].every((name, index) => rules.canonical(name) === spelt[index]);
      if (isWithin)
        return names.slice(top.names.length).reduce((at, name) => there.childOf(at, name), this.#to.paths[0]);
    }
    return pathType === there ? target : there.format(there.rootOf(this.#to.paths[0]), names);
  }

  /** A target outside the tree is not looked at, and gets the type `dir`, which also works for a file. */
  linkTypeOf(link: string): LinkType {
    const { provider, paths } = this.#from;
    const target = provider.realPath(link, true);
    if (target instanceof Failure || !target.startsWith(provider.configuration.pathType.childOf(paths[0], '')))
      return 'dir';
    const found = provider.stat(target, false);
    return found instanceof Failure || found.kind === 'directory' ? 'dir' : 'file';
  }
}
