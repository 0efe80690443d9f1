// Makes the numbers of errors mean what they mean on the platform in view.
import { builtIn, realSystem } from '../backends/host/real-system';
import type { Call } from '../engine/node/forms';
import type { Platform } from '../engine/platform/platform';
import { cNumberOf, errorMapOf } from './error-numbers';
import { defineLive, disguise, mirror } from './mirror';
import { patch, patchesApply } from './patches';
import { currentView } from './view';

/** `os.constants.errno`. */
export function createErrnoFacade(): object {
  const facade = Object.create(null) as object;
  for (const [code, ofHost] of Object.entries(realSystem().os.constants.errno)) {
    defineLive(facade, code, () => {
      const platform = otherPlatform();
      return platform ? cNumberOf(code, platform, ofHost) : ofHost;
    });
  }
  return facade;
}

/** `node:constants`, which repeats `fs.constants` and `os.constants`. */
export function createConstantsFacade(fsConstants: object): object {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Few programs ask for it.
  const facade = mirror(require('node:constants') as object);
  for (const source of [createErrnoFacade(), fsConstants])
    Object.defineProperties(facade, Object.getOwnPropertyDescriptors(source));
  return facade;
}

/** `node:util` has no facade, as nearly every package loads it. The host's numbers keep their names, for real errors. */
export function patchErrorNames(): void {
  const util = builtIn('node:util');
  for (const [index, name] of ['getSystemErrorName', 'getSystemErrorMessage'].entries()) {
    if (!(name in util)) continue;
    patch<Call>(util, name, (original) =>
      disguise((errno: unknown) => {
        const platform = otherPlatform();
        return (platform && errorMapOf(platform).get(errno as number)?.[index]) ?? original(errno);
      }, original),
    );
  }
  patch<() => Map<number, unknown>>(util, 'getSystemErrorMap', (original) =>
    disguise(() => {
      const platform = otherPlatform();
      return platform ? new Map([...original(), ...errorMapOf(platform)]) : original();
    }, original),
  );
}

function otherPlatform(): Platform | undefined {
  const platform = patchesApply() ? currentView()?.platform : undefined;
  return platform?.name === realSystem().platform ? undefined : platform;
}
