import { NativePromise, setImmediate } from '../../runtime/timers';
import { blocking, withoutBlocking } from '../provider/waiting';
import type { Context } from './context';

/**
 * A small part of a call on a whole tree. It returns the tasks that must come next, or a promise of them, though never
 * a promise in the sync form. A task that waits for the store runs again alone, so a tree costs no more than its parts.
 */
export interface Task {
  (): NextTasks | Promise<NextTasks>;
  /** In the sync form, it runs even if an earlier task has thrown. */
  readonly runsAfterFailure?: boolean;
}

export type NextTasks = readonly Task[] | undefined;

/**
 * Runs a task and all that follow from it, depth first, until one throws. The asynchronous forms start on the next
 * turn of the event loop: Node needs several turns for such a call, so it never overtakes the `open` of an earlier stream.
 */
export function runTasks({ form }: Context, first: Task): Promise<void> | undefined {
  const stack = [first];
  const schedule = (tasks: NextTasks): void => tasks?.toReversed().forEach((task) => stack.push(task));
  if (form === 'sync') {
    let thrown: { error: unknown } | undefined;
    for (let task = stack.pop(); task; task = stack.pop()) {
      try {
        // No task gives a promise in this form.
        if (!thrown || task.runsAfterFailure) schedule(blocking(task) as NextTasks);
      } catch (error) {
        thrown = { error };
      }
    }
    if (thrown) throw thrown.error;
    return undefined;
  }
  return (async () => {
    await new NativePromise((resolve) => setImmediate(resolve));
    for (let task = stack.pop(); task; task = stack.pop()) {
      const next = withoutBlocking(task);
      schedule(next instanceof NativePromise ? await next : next);
    }
  })();
}
