import { Configuration } from '../config/configuration';
import type { FileSystem } from '../file-system/file-system';
import type { FixtureOptions } from './fixture-options';
import type { Layer } from './layer';
import { hideUsualDirectories } from './usual-directories';

/** The options that hold in a scope, with those of the scopes around it and the defaults filled in. */
export type ScopeSettings = Required<Omit<FixtureOptions, 'files' | 'mount'>>;

let defaultConfiguration = Configuration.forCurrentPlatform();

export function setDefaultConfiguration(configuration: Configuration): void {
  defaultConfiguration = configuration;
}

/**
 * A test file, a `describe` block or one run of a test. If it is under a `useFileSystem()` it has a file system of
 * its own, forked on first use from that of the scope around it. A block's is the one that its `beforeAll` writes to.
 */
export class Scope {
  readonly #layers: Layer[] = [];
  #fileSystem: FileSystem | undefined;

  constructor(readonly parent?: Scope) {}

  /** `undefined` if no `useFileSystem()` applies here. */
  get settings(): ScopeSettings | undefined {
    return this.#layers.reduce(withLayer, this.parent?.settings);
  }

  get root(): Scope {
    return this.parent?.root ?? this;
  }

  /** Only for a scope that has settings. */
  get fileSystem(): FileSystem {
    return (this.#fileSystem ??= forkForTests(this.#startingState()));
  }

  /** Throws if the layer's files cannot be built, and then changes nothing. */
  add(layer: Layer): void {
    const { configuration } = withLayer(this.settings, layer);
    const used = this.#fileSystem?.configuration === configuration ? this.#fileSystem : undefined;
    const built = layer.over(used ?? configuration);
    this.#layers.push(layer);
    this.#fileSystem = used && forkForTests(built);
  }

  #state(): FileSystem {
    return this.#fileSystem ?? this.#startingState();
  }

  /** What was written to a file system cannot move to one with another configuration, but the layers can. */
  #startingState(): FileSystem {
    const { parent } = this;
    const { configuration } = this.settings!;
    const isInherited = parent?.settings?.configuration === configuration;
    const layers = isInherited ? this.#layers : this.#allLayers();
    let ground: FileSystem | Configuration = isInherited ? parent.#state() : configuration;
    for (const layer of layers) ground = layer.over(ground);
    // A scope with settings that inherits none has a layer.
    return ground as FileSystem;
  }

  #allLayers(): Layer[] {
    return this.parent ? [...this.parent.#allLayers(), ...this.#layers] : this.#layers;
  }
}

function forkForTests(state: FileSystem): FileSystem {
  const fork = state.fork();
  hideUsualDirectories(fork);
  return fork;
}

function withLayer(outer: ScopeSettings | undefined, { options }: Layer): ScopeSettings {
  return {
    configuration: options.configuration ?? outer?.configuration ?? defaultConfiguration,
    intercept: options.intercept ?? outer?.intercept ?? true,
    failOnLeaks: options.failOnLeaks ?? outer?.failOnLeaks ?? false,
    trace: options.trace ?? outer?.trace ?? false,
  };
}
