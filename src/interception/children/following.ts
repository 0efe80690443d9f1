import { realSystem } from '../../backends/host/real-system';
import { followAdvice, reportEscape } from '../escapes';
import type { Target } from '../target';
import { twinOf } from './twin/claims';
import { rootOf } from './twin/places';
import type { Twin } from './twin/twin';

export function followsChildren({ reach }: Target): boolean {
  return reach.follow.includes('children');
}

/** The twin with the target's files, or else sentences on why there is none. */
export function twinOrAdvice(target: Target, call: string): Twin | string {
  if (target.unobserved) return 'The files cannot follow from a worker. Start it in the test’s own thread.';
  if (!followsChildren(target)) return followAdvice('children');
  if (!target.fileSystem.isOpen()) return 'It cannot follow, since the test’s file system has been closed.';
  if (rootOf(target) === undefined) {
    return (
      `It cannot follow, since the file system’s preset is for ${target.fileSystem.configuration.platform} and its ` +
      `paths cannot be those of this ${realSystem().platform} host. Use Configuration.forCurrentPlatform().`
    );
  }
  // A late child is refused whatever `onEscape` says: it expects a private folder, and would run in the real project.
  const advice = 'The test that started it is over, and another has its folders by now. Wait for it in that test.';
  return twinOf(target) ?? reportEscape(target, { kind: 'late child', call, advice }, 'throw');
}

/** A sentence, if the test has rules that a real file would not obey. */
export function faultsAdvice({ fileSystem }: Target): string | undefined {
  if (fileSystem.observer.faults.size === 0) return undefined;
  return 'It gets a real copy of them, to which fault rules do not apply. Remove the rules before this call.';
}
