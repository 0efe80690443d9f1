import { outsideTests } from '../fixture/current-run';
import { origins } from '../fixture/run';
import { leaveHost, stayOnHost } from '../fixture/stay-on-host';
import { aroundMethod, whenMochaLoads, type Done, type Mocha } from './mocha-classes';

const patched = new WeakSet<Mocha>();

/** For `heapfs/register` and `heapfs/mock-fs`, which may be loaded before Mocha, or with no Mocha at all. */
export function keepMochaOnHost(): void {
  whenMochaLoads(keepOwnWorkOnHost);
}

/**
 * Mocha calls its reporters from the callbacks of tests, in their process. This gives the real disk to all that a run
 * does, reporters and the pool of workers included, but for the project's own tests, hooks and global fixtures.
 */
export function keepOwnWorkOnHost(mocha: Mocha): void {
  if (patched.has(mocha)) return;
  patched.add(mocha);
  const asMocha = (action: () => unknown): unknown => origins.run(undefined, () => stayOnHost(action));
  const asProject = (action: () => unknown): unknown => leaveHost(() => outsideTests(action));

  aroundMethod<unknown, [Done?]>(mocha.prototype, 'run', (call, _, [done]) =>
    asMocha(() => call(done && ((...args) => leaveHost(() => done(...args))))),
  );
  // A test that calls `done` twice, or throws in a timer, is reported from its own context.
  aroundMethod(mocha.Runner.prototype, 'emit', (call, _, args) => asMocha(() => call(...args)));
  aroundMethod<unknown, [Done]>(mocha.Runnable.prototype, 'run', (call, _, [done]) =>
    leaveHost(() => call((...args) => asMocha(() => done(...args)))),
  );
  aroundMethod(mocha.prototype, 'loadFiles', (call, _, args) => leaveHost(() => call(...args)));
  for (const name of ['runGlobalSetup', 'runGlobalTeardown'])
    aroundMethod(mocha.prototype, name, (call, _, args) => asProject(() => call(...args)));
}
