import { hostPlatform } from '../../runtime/process';
import { NameRules } from '../path/name-rules';
import { PathNormalization } from '../path/path-normalization';
import { PathType } from '../path/path-type';
import { ConfigurationBuilder } from './configuration-builder';
import { Feature } from './feature';
import { defaultSettings, type Settings } from './settings';

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
   -- The constructor copies every setting onto the instance. */
export interface Configuration extends Settings {}

/** How a file system is set up. Immutable: start from a preset, and change it with `toBuilder()`. */
export class Configuration {
  /**
   * Linux: the root `/`, the working directory `/work`, and names that are compared exactly.
   * @example
   * const { fs } = newFileSystem(Configuration.unix(), { files: { 'README.md': '' } });
   * assert.ok(!fs.existsSync('readme.md'));
   */
  static unix(): Configuration {
    // Without a builder, so that most tests never load that.
    return (unix ??= new Configuration({ ...defaultSettings(PathType.unix()), workingDirectory: '/work' }));
  }

  /**
   * macOS: as `unix`, but names are shown in NFC, and compared in NFD without regard to ASCII case.
   * @example
   * const { fs } = newFileSystem(Configuration.osX(), { files: { 'README.md': '' } });
   * assert.ok(fs.existsSync('readme.md'));
   */
  static osX(): Configuration {
    return (osX ??= Configuration.unix()
      .toBuilder()
      .setPlatform('darwin')
      .setNameDisplayNormalization(PathNormalization.NFC)
      .setNameCanonicalNormalization(PathNormalization.NFD, PathNormalization.CASE_FOLD_ASCII)
      .setSupportedFeatures(...FEATURES_BEYOND_LINUX)
      .build());
  }

  /** Another spelling of `osX`. */
  static osx(): Configuration {
    return Configuration.osX();
  }

  /**
   * Windows: the root `C:\`, the working directory `C:\work`, and names compared without regard to ASCII case.
   * @example
   * const { fs } = newFileSystem(Configuration.windows(), { files: { 'README.md': '' } });
   * assert.equal(fs.realpathSync.native('readme.md'), 'C:\\work\\README.md');
   */
  static windows(): Configuration {
    return (windows ??= Configuration.builder(PathType.windows())
      .setWorkingDirectory('C:\\work')
      .setNameCanonicalNormalization(PathNormalization.CASE_FOLD_ASCII)
      .setPathEqualityUsesCanonicalForm(true)
      .setSupportedFeatures(...FEATURES_BEYOND_LINUX)
      .build());
  }

  /** As `windows`, but names are compared as NTFS compares them: `é` and `É` are one file too. */
  static ntfs(): Configuration {
    return (ntfs ??= withNames(Configuration.windows(), [], [PathNormalization.CASE_FOLD_NTFS]));
  }

  /** As `osX`, but as on APFS a name is shown as it was given, and compared decomposed and fully case-folded. */
  static apfs(): Configuration {
    return (apfs ??= withNames(
      Configuration.osX(),
      [],
      [PathNormalization.NFD_LATEST, PathNormalization.CASE_FOLD_UNICODE],
    ));
  }

  /** As `osX`, but as on HFS+ a name is shown decomposed, and compared by that file system's own table. */
  static hfsPlus(): Configuration {
    const { NFD_HFS_PLUS, CASE_FOLD_HFS_PLUS } = PathNormalization;
    return (hfsPlus ??= withNames(Configuration.osX(), [NFD_HFS_PLUS], [NFD_HFS_PLUS, CASE_FOLD_HFS_PLUS]));
  }

  /** The preset for the system that runs this process. */
  static forCurrentPlatform(): Configuration {
    if (hostPlatform() === 'win32') return Configuration.windows();
    return hostPlatform() === 'darwin' ? Configuration.osX() : Configuration.unix();
  }

  /** Starts from the defaults, with no preset. */
  static builder(pathType: PathType): ConfigurationBuilder {
    return new ConfigurationBuilder(defaultSettings(pathType), (settings) => new Configuration(settings));
  }

  /** @internal */
  readonly names: NameRules;

  private constructor(settings: Settings) {
    for (const value of Object.values(settings)) if (Array.isArray(value)) Object.freeze(value);
    Object.assign(this, settings);
    this.names = new NameRules(settings.nameDisplayNormalization, settings.nameCanonicalNormalization);
    Object.freeze(this);
  }

  /**
   * A builder that starts from this configuration and leaves it unchanged.
   * @example
   * const small = Configuration.unix().toBuilder().setMaxSize(8192).build();
   * assert.throws(() => newFileSystem(small).fs.writeFileSync('big', 'x'.repeat(9000)), { code: 'ENOSPC' });
   */
  toBuilder(): ConfigurationBuilder {
    return new ConfigurationBuilder(this, (settings) => new Configuration(settings));
  }
}

const FEATURES_BEYOND_LINUX = [Feature.LINKS, Feature.SYMBOLIC_LINKS, Feature.FILE_CHANNEL];

// Each preset is built on first use.
let unix: Configuration | undefined;
let osX: Configuration | undefined;
let windows: Configuration | undefined;
let ntfs: Configuration | undefined;
let apfs: Configuration | undefined;
let hfsPlus: Configuration | undefined;

function withNames(base: Configuration, display: PathNormalization[], canonical: PathNormalization[]): Configuration {
  return base
    .toBuilder()
    .setNameDisplayNormalization(...display)
    .setNameCanonicalNormalization(...canonical)
    .build();
}
