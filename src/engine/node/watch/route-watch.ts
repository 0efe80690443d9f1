import { Failure } from '../../errors/failure';
import type { ChangeEvent, Subscription } from '../../provider/provider';
import type { Context } from '../context';

/**
 * Hears of all that could change what an absolute path leads to: changes to the file, and to each name on the way to
 * it, through links too. It holds only until one of those names changes.
 */
export class RouteWatch {
  /** Whether everything on the way could be watched. */
  isComplete = true;
  readonly #subscriptions: Subscription[] = [];
  readonly #context: Context;
  readonly #onChange: (isWrite: boolean) => void;

  /** @param onChange Runs inside the call that makes the change. */
  constructor(context: Context, path: string, onChange: (isWrite: boolean) => void) {
    this.#context = context;
    this.#onChange = onChange;
    const { provider, platform } = context;
    const { pathType } = provider.configuration;
    let { root, names } = pathType.split(path);
    let reached = pathType.format(root, []);
    for (let hops = 0; names[0] !== undefined && hops <= platform.limits.linkHops;) {
      const [name, ...rest] = names;
      if (!this.#watchName(reached, name)) return;
      const next = platform.paths.module.join(reached, name);
      const target = provider.readSymbolicLink(next);
      if (target instanceof Failure) {
        if (target !== Failure.notLink) return;
        [reached, names] = [next, rest];
        continue;
      }
      hops++;
      ({ root, names } = pathType.split(target));
      if (root !== null) reached = context.resolve(reached, pathType.format(root, []));
      names = [...names, ...rest];
    }
    this.#watch(reached, ({ type, name }) => onChange(name === undefined && type === 'modified'));
  }

  close(): void {
    for (const subscription of this.#subscriptions) subscription.close();
  }

  #watchName(directory: string, name: string): boolean {
    const { canonical } = this.#context.provider.configuration.names;
    const wanted = canonical(name);
    return this.#watch(directory, (event) => {
      if (event.name === undefined || canonical(event.name) === wanted) this.#onChange(false);
    });
  }

  #watch(path: string, listener: (event: ChangeEvent) => void): boolean {
    const subscription = this.#context.provider.watch(path, false, listener);
    if (subscription instanceof Failure) this.isComplete = false;
    else this.#subscriptions.push(subscription);
    return this.isComplete;
  }
}
