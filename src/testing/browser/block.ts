import type { Configuration } from '../../engine/config/configuration';
import { UnsupportedOperationException } from '../../engine/errors/exceptions';
import type { FileSystem } from '../../engine/file-system/file-system';
import { newFileSystem } from '../../engine/file-system/new-file-system';
import { isTree } from '../../engine/file-system/trees/file-tree';
import { usualDirectories } from '../../interception/usual-directories';
import { checkFixtureOptions, type FixtureOptions } from '../fixture/fixture-options';
import { addUsualDirectories, expandHome, makeDirectory, moveTo } from '../fixture/layout';

const REFUSED: Partial<Record<keyof FixtureOptions, string>> = {
  mount: 'there is no real disk',
  overlay: 'there is no real disk',
  passThrough: 'there is no real disk',
  onEscape: 'there is no real disk',
  follow: 'modules and workers come from the server',
  env: 'there is no process.env',
  stockSystem: 'there is no system around the test',
};

/** A test file, a `describe` block or one test. Its file system is forked on first use from that of the block around it. */
export class Block {
  readonly #options: FixtureOptions[] = [];
  readonly #outer: Block | Configuration;
  #fileSystem: FileSystem | undefined;

  /** @param outer For the outermost block, the configuration that holds unless an option names another. */
  constructor(outer: Block | Configuration) {
    this.#outer = outer;
  }

  get fileSystem(): FileSystem {
    return (this.#fileSystem ??= this.#build());
  }

  /** The value that the innermost call gave this option. */
  option<Name extends keyof FixtureOptions>(name: Name): FixtureOptions[Name] {
    return this.#allOptions().findLast((options) => options[name] !== undefined)?.[name];
  }

  /** Throws if the options cannot work or their files cannot be built, and then changes nothing. */
  add(caller: string, options: FixtureOptions): void {
    checkOptions(caller, options);
    this.#options.push({ ...options });
    try {
      this.preview();
    } catch (error) {
      this.#options.pop();
      throw error;
    }
    this.#fileSystem = undefined;
  }

  /** A file system made from the options alone. It leaves the blocks around this one as they are. */
  preview(): FileSystem {
    const fileSystem = newFileSystem(this.#configuration);
    addUsualDirectories(fileSystem);
    return this.#apply(this.#allOptions(), fileSystem);
  }

  get #configuration(): Configuration {
    return this.option('configuration') ?? (this.#outer instanceof Block ? this.#outer.#configuration : this.#outer);
  }

  #build(): FileSystem {
    const outer = this.#outer;
    // What was written to a file system cannot move to one of another kind, but the options can.
    if (!(outer instanceof Block) || outer.#configuration !== this.#configuration) return this.preview();
    return this.#apply(this.#options, outer.fileSystem.fork());
  }

  #allOptions(): FixtureOptions[] {
    return this.#outer instanceof Block ? [...this.#outer.#allOptions(), ...this.#options] : this.#options;
  }

  /** @param list The last of all the options. */
  #apply(list: readonly FixtureOptions[], fileSystem: FileSystem): FileSystem {
    const { configuration, path } = fileSystem;
    const usual = usualDirectories(configuration);
    let home = usual.home;
    const all = this.#allOptions();
    for (const [index, { home: named, cwd, files }] of all.entries()) {
      if (named !== undefined) home = path.resolve(named);
      if (index < all.length - list.length) continue;
      const expand = (key: string): string => expandHome(key, home);
      if (named !== undefined) makeDirectory(fileSystem, home);
      if (cwd !== undefined) moveTo(fileSystem, expand(cwd));
      if (files === undefined) continue;
      fileSystem.load(
        isTree(files) ? Object.fromEntries(Object.entries(files).map(([key, value]) => [expand(key), value])) : files,
      );
    }
    fileSystem.hideWhileEmpty([usual.temporary, usual.home, home]);
    return fileSystem;
  }
}

function checkOptions(caller: string, options: FixtureOptions): void {
  checkFixtureOptions(caller, options);
  const refuse = (what: string, reason: string): never => {
    throw new UnsupportedOperationException(`${caller}: ${what} does not work in a browser, where ${reason}.`);
  };
  for (const [name, reason] of Object.entries(REFUSED)) if (Reflect.get(options, name)) refuse(name, reason);
  if (options.intercept === false) refuse('intercept: false', 'node:fs has nowhere else to go');
}
