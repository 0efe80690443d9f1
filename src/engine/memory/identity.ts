import { AsyncLocalStorage } from '../../runtime/async-context';
import type { User } from '../platform/permissions';

/** One store for all file systems, made on first need: each live `AsyncLocalStorage` slows every promise. */
let impersonations: AsyncLocalStorage<ReadonlyMap<Identity, User>> | undefined;

/** Who makes a file system's calls. */
export class Identity {
  #hasImpersonated = false;
  readonly #usual: User;

  constructor(usual: User) {
    this.#usual = usual;
  }

  get user(): User {
    return (this.#hasImpersonated && impersonations?.getStore()?.get(this)) || this.#usual;
  }

  /** `user` makes the calls of `action` and of all that it starts, and no others. */
  runAs<T>(user: User, action: () => T): T {
    this.#hasImpersonated = true;
    impersonations ??= new AsyncLocalStorage();
    return impersonations.run(new Map(impersonations.getStore()).set(this, user), action);
  }
}
