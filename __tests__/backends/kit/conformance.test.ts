import { Configuration, FileSystems, newFileSystem } from '../../../src';
import { mount } from '../../../src/entries/host';
import {
  CONFORMANCE_FILES,
  conformanceChecks,
  Failure,
  ForwardingFile,
  ForwardingProvider,
  monitored,
  PROVIDER_FEATURES,
  providerOf,
  readOnly,
  restricted,
  withContentLookup,
  withQuota,
} from '../../../src/entries/provider';
import { onLinux, realTree } from '../host/real-tree';

const ALL = PROVIDER_FEATURES;

/** The messages of the checks that fail, by name. `setUp` gives a file system and a directory in it. */
function failuresOf(features, setUp) {
  const failures = {};
  for (const { name, run } of conformanceChecks(features)) {
    const [provider, directory] = setUp();
    try {
      run(provider, directory);
    } catch (error) {
      failures[name] = `${error.name}: ${error.message}`;
    }
  }
  return failures;
}

const passes = (title, features, setUp) =>
  test(`${title} passes`, () => {
    const inProvider = () => {
      const [disk, directory = disk.cwd()] = setUp();
      return [providerOf(disk), directory];
    };
    expect(failuresOf(features, inProvider)).toEqual({});
  });

const WRAPPERS = {
  restricted: (disk, directory) => restricted(disk, [directory]),
  quota: (disk) => withQuota(disk, 1_000_000),
  monitor: (disk) => monitored(disk, () => {}),
  'content look-up': (disk) => withContentLookup(disk, { charset: () => 'UTF-8' }),
};

describe.each(['unix', 'osX', 'windows', 'ntfs', 'apfs', 'hfsPlus'])('under %s', (preset) => {
  const fresh = (files) => newFileSystem(Configuration[preset](), { files });
  const mounted = (real) => {
    const disk = fresh();
    mount(disk, real, 'mounted');
    return [disk, disk.path.resolve('mounted')];
  };
  const [empty, filled] = [realTree(), realTree(CONFORMANCE_FILES)];

  passes('memory', ALL, () => [fresh()]);
  passes('an overlay', ALL, () => mounted(empty));
  passes('a read-only overlay of real files', ['space', 'changeDirectory'], () => {
    const [disk, directory] = mounted(filled);
    return [readOnly(disk), directory];
  });
  if (preset !== 'unix' && preset !== 'windows') return;
  for (const [name, wrapper] of Object.entries(WRAPPERS))
    passes(`the ${name} wrapper`, ALL, () => [wrapper(fresh(), Configuration[preset]().workingDirectory)]);
});

onLinux('the real disk', () => {
  // Its events come later, and to move the process's directory would disturb the runner.
  const features = ALL.filter((feature) => feature !== 'watch' && feature !== 'changeDirectory');
  const host = FileSystems.getDefault();
  passes('as it is', features, () => [host, realTree()]);
  passes('read-only', ['space'], () => [readOnly(host), realTree(CONFORMANCE_FILES)]);
  passes('restricted and with a quota', features, () => {
    const directory = realTree();
    return [withQuota(restricted(host, [directory]), 1_000_000), directory];
  });
});

describe('the suite catches a provider that', () => {
  const withFiles = (methods) => ({
    open(path, options, mode) {
      const file = this.inner.open(path, options, mode);
      return file instanceof Failure ? file : Object.assign(new ForwardingFile(file), methods);
    },
  });
  const ignoring = (option) => ({
    open(path, options, mode) {
      return this.inner.open(path, { ...options, [option]: false }, mode);
    },
  });
  const inPlaceOf = (primitive, failure, result) => ({
    [primitive](...args) {
      const outcome = this.inner[primitive](...args);
      return outcome === failure ? result : outcome;
    },
  });

  test.each([
    ['does not truncate', ignoring('truncate'), /replacing a file/],
    ['ignores exclusive creation', ignoring('exclusive'), /exclusive creation/],
    ['does not append', ignoring('append'), /appending/],
    ['removes a full directory', inPlaceOf('removeDirectory', Failure.notEmpty, undefined), /only an empty directory/],
    ['lists a missing directory', inPlaceOf('list', Failure.notFound, []), /missing name/],
    ['gives the wrong failure', inPlaceOf('stat', Failure.notFound, Failure.ioError), /missing name/],
    ['feigns links', { createSymbolicLink: () => undefined }, /never feigned/],
    ['drops changes of attributes', { change: () => undefined }, /modification time/],
    ['is silent to watchers', { watch: () => ({ close() {} }) }, /watcher/],
    ['closes twice', withFiles({ close: () => undefined }), /closed file/],
    ['writes nothing', withFiles({ write: () => 0 }), /writes follow/],
    [
      'copies instead of renaming',
      {
        rename(from, to) {
          return this.inner.createLink(to, from);
        },
      },
      /rename moves/,
    ],
    [
      'unescapes names',
      {
        open(path, options, mode) {
          return this.inner.open(decodeURIComponent(path), options, mode);
        },
      },
      /odd names/,
    ],
    [
      'ignores the position of a read',
      withFiles({
        read(target) {
          return this.inner.read(target, null);
        },
      }),
      /given place/,
    ],
  ])('%s', (_, methods, check) => {
    const broken = () => [Object.assign(new ForwardingProvider(providerOf(newFileSystem())), methods), '/work'];
    const failures = Object.entries(failuresOf(ALL, broken));
    expect(failures).toContainEqual([expect.stringMatching(check), expect.stringMatching(/^AssertionError/)]);
  });

  test('is declared read-only and is not', () => {
    const writable = () => [providerOf(newFileSystem(undefined, { files: CONFORMANCE_FILES })), '/work'];
    expect(Object.keys(failuresOf([], writable))).toEqual(['every change is refused']);
  });
});

test('each feature adds checks, and an unknown one is refused', () => {
  for (const feature of ALL)
    expect(conformanceChecks(ALL.filter((other) => other !== feature)).length).toBeLessThan(
      conformanceChecks(ALL).length,
    );
  expect(() => conformanceChecks(['links'])).toThrow(/must be one of 'write'.*but is 'links'/);
});
