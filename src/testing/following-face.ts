import type { FileSystem } from '../file-system/file-system';
import type { Face, FaceHost } from '../nio/face';

/** The same for every test, so that equal paths from two tests are equal to `toEqual` too. */
const NAME = 'test';

/**
 * A face that is always that of the running test. A `Path` keeps its face, so one made in `beforeAll` or in a
 * `describe` block would otherwise go on writing to the state that all tests start from.
 */
export function followingFace(fileSystem: FileSystem, current: () => Face): Face {
  const host: FaceHost = {
    fileSystem,
    name: NAME,
    get address() {
      return current().host.address;
    },
  };
  // A method gets the proxy as `this`, so the paths that it makes follow too.
  return new Proxy({} as Face, { get: (_, key): unknown => (key === 'host' ? host : Reflect.get(current(), key)) });
}
