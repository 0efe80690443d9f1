import { Configuration } from '../../../engine/config/configuration';
import { IllegalStateException } from '../../../engine/errors/exceptions';
import { FileSystem } from '../../../engine/file-system/file-system';
import { ProcessState } from '../../../engine/node/context';
import { PathNormalization } from '../../../engine/path/path-normalization';
import { PathType } from '../../../engine/path/path-type';
import { prepareFor } from '../../facades';
import { PassThrough } from '../../pass-through';
import { Target, type Reach, type Unobserved } from '../../target';
import type { Directories } from '../../usual-directories';
import type { Refusal, TargetFacts } from '../protocol';
import type { Link, Place } from './link';
import { LinkedDescriptors } from './linked-file';
import { LinkedProvider } from './linked-provider';

/** A worker loads modules from memory whatever the test does, since its own script may be there. */
const FOLLOWERS = ['modules', 'workers'] as const;

/** Stands in a worker for a target of the tests' thread. */
export class LinkedTarget extends Target {
  readonly id: number;
  readonly fileSystem: FileSystem;
  readonly directories: Directories;
  readonly reach: Reach;
  override readonly unobserved: Unobserved;
  override readonly yields = true;
  readonly #link: Link;

  constructor(link: Link, facts: TargetFacts) {
    super();
    const { id, overlay, onEscape, passThrough } = facts;
    const configuration = configurationOf(facts, () => link.ask('now', id));
    prepareFor(configuration);
    const fileSystemAt = (place: Place): FileSystem => {
      const provider = new LinkedProvider(link, place, configuration, facts.user);
      return new FileSystem(provider, { state: new ProcessState(provider, new LinkedDescriptors(link, place)) });
    };
    this.#link = link;
    this.id = id;
    this.fileSystem = fileSystemAt({ target: id, isObserved: true });
    this.directories = facts.directories;
    this.reach = { overlay, onEscape, follow: FOLLOWERS, passThrough: passThrough && new PassThrough(passThrough) };
    this.unobserved = {
      fileSystem: fileSystemAt({ target: id, isObserved: false }),
      isUntouched: (path) => link.ask('isUntouched', id, path),
      mayBeChanged: (path, isDeep) => link.ask('mayBeChanged', id, path, isDeep),
    };
  }

  within<T>(action: () => T): T {
    return action();
  }

  used(): void {}

  note(paragraph: string): void {
    this.#link.call('note', this.id, paragraph);
  }
}

/** Takes a worker's calls while it has no files. Real modules still load, and `path` and `os` are the host's. */
export class RefusingTarget extends Target {
  override readonly showsSystem = false;
  readonly reach: Reach = { overlay: false, onEscape: 'throw', follow: FOLLOWERS, passThrough: undefined };
  readonly #refusal: Refusal;

  constructor(refusal: Refusal) {
    super();
    this.#refusal = refusal;
  }

  get fileSystem(): never {
    const { refusal, code } = this.#refusal;
    throw code === undefined ? new IllegalStateException(refusal) : Object.assign(new Error(refusal), { code });
  }

  get directories(): never {
    return this.fileSystem;
  }

  within<T>(action: () => T): T {
    return action();
  }

  used(): void {}

  note(): void {}
}

/** Only what `node:fs` asks of a configuration. The rest is applied where the files are. */
function configurationOf(facts: TargetFacts, now: () => number): Configuration {
  const [root, ...roots] = facts.roots;
  // Each is named for its constant.
  const normalizations = facts.normalizations.map((name) => Reflect.get(PathNormalization, name) as PathNormalization);
  return Configuration.builder(facts.platform === 'win32' ? PathType.windows() : PathType.unix())
    .setPlatform(facts.platform)
    .setRoots(root!, ...roots)
    .setNameCanonicalNormalization(...normalizations)
    .setFileTimeSource(now)
    .setSeed(facts.seed)
    .build();
}
