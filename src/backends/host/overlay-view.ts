import type { Stats } from 'node:fs';
import type { Configuration } from '../../engine/config/configuration';
import type { PathType } from '../../engine/path/path-type';
import type { FileKind } from '../../engine/platform/permissions';
import type { Platform } from '../../engine/platform/platform';
import { platforms } from '../../engine/platform/platforms';
import type { Attributes } from '../../engine/provider/provider';
import { hostPlatform } from './host-failure';
import { hostFileSystem } from './host-file-system';

/** By the top bits of a mode, which are the same on every host. Pipes and sockets count as devices. */
const KINDS: Partial<Record<number, FileKind>> = { 0o10: 'file', 0o04: 'directory', 0o12: 'link' };

const views = new WeakMap<Configuration, OverlayView>();

/** How the real disk's paths and attributes look under one configuration. */
export class OverlayView {
  /** The given one with the real user, and on Windows the real drives. Its working directory is a root. */
  readonly configuration: Configuration;
  readonly platform: Platform;
  readonly hostPathType: PathType;
  /** Each root that shows real files, with the real root that it shows. */
  readonly roots: readonly (readonly [shown: string, real: string])[];
  /** Whether a name may find an entry that is spelt otherwise. */
  readonly foldsNames: boolean;
  /** Whether the real disk is Linux's, and has each entry under the very path that is shown. */
  readonly hasHostsNames: boolean;
  /** Windows has no owners or modes of the kind that other systems have. */
  readonly #keepsOwnership: boolean;

  private constructor(given: Configuration) {
    const host = hostFileSystem();
    const { pathType, roots: realRoots, user } = host.configuration;
    const builder = given.toBuilder().setUser(user);
    const here = pathType.rootOf(host.cwd());
    const showsAllRoots = given.pathType === pathType;
    const [first = here, ...more] = showsAllRoots ? new Set([...realRoots, here]) : given.roots;
    this.configuration = builder
      .setRoots(first, ...more)
      .setWorkingDirectory(first)
      .build();
    this.roots = showsAllRoots ? [first, ...more].map((root) => [root, root]) : [[first, here]];
    this.platform = platforms[given.platform];
    this.hostPathType = pathType;
    this.foldsNames = given.nameCanonicalNormalization.length > 0;
    this.hasHostsNames = hostPlatform().name === 'linux' && showsAllRoots && !this.foldsNames;
    this.#keepsOwnership = given.platform !== 'win32' && hostPlatform().name !== 'win32';
  }

  /** The same for each overlay of one configuration, so that they can restore each other's snapshots. */
  static of(configuration: Configuration): OverlayView {
    const view = views.get(configuration) ?? new OverlayView(configuration);
    views.set(configuration, view).set(view.configuration, view);
    return view;
  }

  /** For an absolute or a relative path of the real disk. */
  shownPathOf(real: string): string {
    const { pathType, roots } = this.configuration;
    if (pathType === this.hostPathType) return real;
    const { root, names } = this.hostPathType.split(real);
    return pathType.format(root === null ? null : roots[0]!, names);
  }

  attributesOf(stats: Stats): Attributes {
    const kind = KINDS[stats.mode >> 12] ?? 'device';
    const { user } = this.configuration;
    const usual = kind === 'directory' ? 0o755 : stats.mode & 0o666;
    const owner = this.#keepsOwnership
      ? stats
      : this.platform.permissions.ofNew(user, kind, usual, 0, { ...user, mode: 0 });
    return {
      kind,
      device: stats.dev,
      inode: stats.ino,
      mode: owner.mode & 0o7777,
      links: stats.nlink,
      uid: owner.uid,
      gid: owner.gid,
      size: stats.size,
      allocated: stats.blocks * 512,
      accessed: stats.atimeMs,
      modified: stats.mtimeMs,
      changed: stats.ctimeMs,
      born: stats.birthtimeMs,
      extended: undefined,
    };
  }
}
