import type { Configuration } from '../engine/config/configuration';
import type { FileSystem } from '../engine/file-system/file-system';
import type { WorkingDirectory } from '../engine/platform/node-paths';
import type { User } from '../engine/platform/permissions';
import type { Platform } from '../engine/platform/platform';
import { platforms } from '../engine/platform/platforms';
import { isOnHost } from '../backends/host/on-host';
import { HostMapping } from './host-mapping';
import { currentTarget, type Target } from './target';
import { usualDirectories, type Directories } from './usual-directories';

/** The system that the code under test believes itself to run on. */
export type View = MemoryView | DiskView;

interface SystemView {
  readonly configuration: Configuration;
  readonly platform: Platform;
  readonly user: User;
  readonly workingDirectory: WorkingDirectory;
  readonly directories: Directories;
}

/** That of a target. */
interface MemoryView extends SystemView {
  readonly fileSystem: FileSystem;
}

/** Another platform over the real disk: wherever there is no target. */
interface DiskView extends SystemView {
  readonly fileSystem?: undefined;
  readonly mapping: HostMapping;
}

let shown: DiskView | undefined;

/** `undefined` stands for the host as it is. */
export function currentView(): View | undefined {
  if (isOnHost()) return undefined;
  const target = currentTarget();
  return target?.showsSystem ? viewOf(target) : shown;
}

export function viewOf({ fileSystem, directories }: Pick<Target, 'fileSystem' | 'directories'>): View {
  const { configuration, platform, user } = fileSystem.provider;
  const { workingDirectory } = fileSystem.processState;
  return { configuration, platform, user, workingDirectory, directories, fileSystem };
}

/** How paths reach the real disk, if another platform is shown over it. */
export function hostMapping(): HostMapping | undefined {
  return isOnHost() ? undefined : shown?.mapping;
}

/** Shows a platform from now on, wherever there is no target. */
export function show(configuration: Configuration): void {
  const mapping = new HostMapping(configuration);
  const { platform, user } = configuration;
  shown = {
    configuration,
    platform: platforms[platform],
    user,
    workingDirectory: mapping.workingDirectory,
    directories: usualDirectories(configuration),
    mapping,
  };
}

/** Shows a platform until `action` returns. */
export function showing<T>(configuration: Configuration, action: () => T): T {
  const before = shown;
  show(configuration);
  try {
    return action();
  } finally {
    shown = before;
  }
}
