import { CONTEXT_SURVIVES_AWAIT } from '../../runtime/abilities';
import { AsyncLocalStorage } from '../../runtime/async-context';
import { types } from '../../runtime/values';
import { UnsupportedOperationException } from '../errors/exceptions';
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
    if (!CONTEXT_SURVIVES_AWAIT && types.isAsyncFunction(action)) refuseToWait();
    this.#hasImpersonated = true;
    impersonations ??= new AsyncLocalStorage();
    const result = impersonations.run(new Map(impersonations.getStore()).set(this, user), action);
    return !CONTEXT_SURVIVES_AWAIT && types.isPromise(result) ? refuseToWait() : result;
  }
}

function refuseToWait(): never {
  throw new UnsupportedOperationException(
    'In a browser, runAs() cannot keep its user across an await. Give it a synchronous function.',
  );
}
