import { PathType } from '../../../engine/path/path-type';
import { followAdvice, reportEscape } from '../../escapes';
import { takers, Target } from '../../target';
import type { Refusal, TargetFacts } from '../protocol';

const SEVERAL =
  'several tests are running at once, and none of them started it, so heapfs cannot tell whose files it should use. ' +
  'Start it inside the test, or run these tests one by one.';
const NOT_FOLLOWED =
  "it was started with a test's files, and the test that is running now does not share its own. Add follow: " +
  "['workers'] to that test’s options, or end the worker with the test that started it.";
const OWN_PATH_TYPE = 'the file system has a PathType of its own, which cannot go to another thread.';

const ids = new WeakMap<Target, number>();
let lastId = 0;

/** Decides whose files one worker has: those of the test that started it, and after that test the running one's. */
export class Rota {
  /** Held weakly, so that a pool does not keep the files of every test that it has served. */
  readonly #served = new Map<number, WeakRef<Target>>();
  #last: Target | undefined;

  /**
   * @param starter Nothing if the worker was started on the real disk.
   * @param name The worker, as the subject of a sentence.
   */
  constructor(
    readonly starter: Target | undefined,
    readonly name: string,
  ) {
    this.#last = starter;
  }

  /** For a worker of this worker. */
  forChild(name: string): Rota {
    const rota = new Rota(this.starter, name);
    rota.#last = this.#last;
    return rota;
  }

  /** Nothing stands for the real disk, which a worker that was started in memory never gets. */
  current(): Target | Refusal | undefined {
    const chosen = this.#choose();
    if (!(chosen instanceof Target)) return chosen;
    const { pathType } = chosen.fileSystem.configuration;
    if (pathType !== PathType.unix() && pathType !== PathType.windows()) return this.#refuse(OWN_PATH_TYPE);
    return (this.#last = chosen);
  }

  withId(id: number): Target | undefined {
    return this.#served.get(id)?.deref();
  }

  describe(target: Target): TargetFacts {
    if (!ids.has(target)) ids.set(target, ++lastId);
    const id = ids.get(target)!;
    this.#served.set(id, new WeakRef(target));
    const { directories, reach, fileSystem } = target;
    const { platform, roots, nameCanonicalNormalization, seed } = fileSystem.configuration;
    return {
      ...{ id, platform, roots, seed, directories, user: fileSystem.provider.user },
      normalizations: nameCanonicalNormalization.map(({ name }) => name),
      ...{ overlay: reach.overlay, passThrough: reach.passThrough?.patterns, onEscape: reach.onEscape },
    };
  }

  #choose(): Target | Refusal | undefined {
    const { tests, process } = takers;
    const running = tests?.running(this.starter) ?? 'none';
    if (running === 'several') return this.#refuse(SEVERAL);
    if (running instanceof Target) {
      if (isFollowed(running)) return running;
      if (this.starter === undefined) return this.#escapeFrom(running);
      return this.starter === process ? process : this.#refuse(NOT_FOLLOWED);
    }
    if (process && isFollowed(process)) return process;
    if (running === 'on the real disk') return this.starter && this.#refuse(NOT_FOLLOWED);
    // Between tests the worker keeps the last test's files, so that its late writes do not show in the next test.
    const idle = this.#last ?? tests?.beforeTests();
    return idle && isFollowed(idle) ? idle : undefined;
  }

  #escapeFrom(target: Target): Refusal | undefined {
    try {
      return void reportEscape(target, { kind: 'worker', call: this.name, advice: followAdvice('workers') });
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      return { refusal: message, code };
    }
  }

  #refuse(reason: string): Refusal {
    return { refusal: `heapfs: ${this.name} cannot use files now: ${reason}` };
  }
}

function isFollowed({ reach }: Target): boolean {
  return reach.follow.includes('workers');
}
