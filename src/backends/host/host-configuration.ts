import { Configuration } from '../../engine/config/configuration';
import type { ConfigurationBuilder } from '../../engine/config/configuration-builder';
import { Feature } from '../../engine/config/feature';
import type { UserOptions } from '../../engine/config/user';
import { Failure } from '../../engine/errors/failure';
import { illegalArgument } from '../../engine/errors/illegal-argument';
import type { PathType } from '../../engine/path/path-type';
import { addressUnder, type Address } from '../../engine/provider/address';
import { attempt, hostPlatform } from './host-failure';
import { realSystem } from './real-system';

/** The disk compares and normalizes names itself, so this changes none. */
export function hostConfiguration(): Configuration {
  const { name } = hostPlatform();
  const base = name === 'win32' ? onDrives() : onOneRoot().setPlatform(name);
  return base.setSupportedFeatures(Feature.LINKS, Feature.SYMBOLIC_LINKS, Feature.FILE_CHANNEL).setUser(user()).build();
}

function onOneRoot(): ConfigurationBuilder {
  return Configuration.unix().toBuilder().setWorkingDirectory('/').setAttributeViews('unix');
}

function onDrives(): ConfigurationBuilder {
  const roots = Array.from('CDEFGHIJKLMNOPQRSTUVWXYZ', (letter) => `${letter}:\\`);
  const [first = 'C:\\', ...more] = roots.filter((root) => realSystem().fs.existsSync(root));
  return Configuration.windows()
    .toBuilder()
    .setRoots(first, ...more)
    .setWorkingDirectory(first)
    .setAttributeViews();
}

function user(): UserOptions {
  // A container's user may have no name.
  const account = attempt(() => realSystem().os.userInfo());
  return {
    ...realSystem().ids,
    name: account instanceof Failure ? undefined : account.username.split('\\').at(-1),
  };
}

/** It writes `file:///path`, and also reads `file:/path`, `file://localhost/path` and, on Windows, `file://host/share`. */
export function fileAddress(pathType: PathType): Address {
  const plain = addressUnder('file://', pathType);
  return {
    ...plain,
    toPath(uri) {
      const [, host = '', path] = /^file:(?:\/\/([^/]*))?(\/.*)$/s.exec(uri) ?? [];
      const isLocal = host === '' || host === 'localhost';
      if (path === undefined || !(isLocal || pathType.allowsMultipleRoots))
        throw illegalArgument('The URI', 'file:///path, with no host', uri);
      return plain.toPath(isLocal ? `file://${path}` : `file:////${host}${path}`);
    },
  };
}
