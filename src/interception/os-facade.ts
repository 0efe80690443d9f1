import { Buffer } from 'node:buffer';
import type * as Os from 'node:os';
import type { PlatformName } from '../engine/platform/platform';
import { realSystem } from '../backends/host/real-system';
import { createErrnoFacade } from './error-facades';
import { defineExport, defineLive, disguise, mirror } from './mirror';
import { currentTarget } from './target';
import { currentView, type View } from './view';

const SYSTEMS: Readonly<Record<PlatformName, { type: string; shell: string | null }>> = {
  linux: { type: 'Linux', shell: '/bin/bash' },
  darwin: { type: 'Darwin', shell: '/bin/zsh' },
  win32: { type: 'Windows_NT', shell: null },
};

const ANSWERS = {
  platform: ({ platform }: View) => platform.name,
  type: ({ platform }: View) => SYSTEMS[platform.name].type,
  tmpdir: (view: View) => chosenByTest(view, 'temporary') ?? view.directories.temporary,
  homedir: (view: View) => chosenByTest(view, 'home') ?? view.directories.home,
  userInfo,
};

/** `node:os` for whatever system is in view at each call. */
export function createOsFacade(): typeof Os {
  const { os } = realSystem();
  const facade = mirror(os);
  for (const [name, answer] of Object.entries(ANSWERS)) {
    const original = Reflect.get(os, name) as (options?: unknown) => unknown;
    const call = (options?: { encoding?: unknown }): unknown => {
      const view = currentView();
      const isHosts =
        name === 'userInfo' && view?.platform.name === realSystem().platform && currentTarget()?.reach.overlay;
      return view && !isHosts ? answer(view, options) : original(options);
    };
    // Node lets a program leave out the call, as in `${os.tmpdir}`.
    if (Symbol.toPrimitive in original) Object.assign(call, { [Symbol.toPrimitive]: () => call() });
    defineExport(facade, name, disguise(call, original));
  }
  defineLive(facade, 'EOL', () => currentView()?.platform.environment.lineEnding ?? os.EOL);
  defineLive(facade, 'devNull', () => currentView()?.platform.environment.nullDevice ?? os.devNull);
  let constants: object | undefined;
  defineLive(
    facade,
    'constants',
    () => (constants ??= { __proto__: null, ...os.constants, errno: createErrnoFacade() }),
  );
  return facade;
}

/** The variables that move each directory, in the order in which they are asked. */
const VARIABLES = {
  posix: { temporary: ['TMPDIR', 'TMP', 'TEMP'], home: ['HOME'] },
  windows: { temporary: ['TEMP', 'TMP'], home: ['USERPROFILE'] },
};

/** What the host has in these variables says nothing about the system in view, so only a changed value counts. */
function chosenByTest({ platform }: View, directory: 'temporary' | 'home'): string | undefined {
  const isWindows = platform.name === 'win32';
  const changed = VARIABLES[isWindows ? 'windows' : 'posix'][directory].find(
    (name) => process.env[name] && process.env[name] !== realSystem().variables[name],
  );
  const value = changed && process.env[changed];
  return directory === 'home' ? value : value?.replace(isWindows ? /(?<=[^:])\\$/ : /(?<=.)\/$/, '');
}

function userInfo({ directories, platform, user }: View, options?: { encoding?: unknown }): object {
  const encode = (text: string | null): unknown => (text && options?.encoding === 'buffer' ? Buffer.from(text) : text);
  const hasIds = platform.name !== 'win32';
  return {
    uid: hasIds ? user.uid : -1,
    gid: hasIds ? user.gid : -1,
    username: encode(user.name),
    homedir: encode(directories.home),
    shell: encode(SYSTEMS[platform.name].shell),
  };
}
