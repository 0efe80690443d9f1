import { realSystem } from '../../backends/host/real-system';
import type { Call } from '../../engine/node/forms';
import { stackFrames } from '../callers';
import { defineLive, disguise } from '../mirror';
import { textOf } from '../pass-through';
import { replace } from '../runtime-calls';
import { currentView, type View } from '../view';
import { inDenoTerms } from './deno-errors';

/** Makes `Deno` answer for whatever system is in view, as `process` does. */
export function installDenoView(deno: object): void {
  const follow = (name: string, answer: (view: View, ...args: never[]) => unknown, needsMemory = false): void => {
    const original = Reflect.get(deno, name) as Call;
    const call = (...args: never[]): unknown => {
      const view = currentView();
      return !view || (needsMemory && !view.fileSystem) ? original(...args) : answer(view, ...args);
    };
    replace(deno, name, disguise(call, original));
  };
  const id = (view: View, value: number): number | null => (view.platform.name === 'win32' ? null : value);

  follow('cwd', (view) => inDenoTerms(undefined, () => view.workingDirectory()));
  follow('chdir', (_, given: unknown) => {
    const directory = textOf(given) ?? String(given);
    inDenoTerms(`chdir '${directory}'`, () => process.chdir(directory));
  });
  follow('umask', (view, mask?: number) => view.fileSystem!.umask(mask === undefined ? mask : mask & 0o777), true);
  follow('uid', (view) => id(view, view.user.uid), true);
  follow('gid', (view) => id(view, view.user.gid), true);

  const build = Reflect.get(deno, 'build') as object;
  defineLive(deno, 'build', () => {
    const platform = currentView()?.platform.name ?? realSystem().platform;
    if (platform === realSystem().platform || isCalledByDeno()) return build;
    return Object.freeze({ ...build, os: platform === 'win32' ? 'windows' : platform });
  });
}

/** Deno's own modules work on the host and must see it. Three functions of heapfs stand before the caller. */
function isCalledByDeno(): boolean {
  return /^(?:ext|node):/.test(stackFrames(4)[3]?.getFileName() ?? '');
}
