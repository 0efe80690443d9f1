import type { Configuration } from '../engine/config/configuration';
import { platforms } from '../engine/platform/platforms';

/** What `os.tmpdir()` and `os.homedir()` give, and the directory that stands for the real working directory. */
export type Directories = Readonly<Record<'temporary' | 'home' | 'working', string>>;

/** Without their usual drive, they are on the first one. */
export function usualDirectories({ platform, user, pathType, roots, workingDirectory }: Configuration): Directories {
  const { environment } = platforms[platform];
  const place = (directory: string): string => {
    const root = pathType.rootOf(directory);
    return root === '' || roots.includes(root) ? directory : roots[0] + directory.slice(root.length);
  };
  return {
    temporary: place(environment.temporaryDirectory(user)),
    home: place(environment.homeDirectory(user)),
    working: workingDirectory,
  };
}
