import type { ChildProcess } from 'node:child_process';
import { realSystem } from '../../backends/host/real-system';
import { quote } from '../../engine/errors/illegal-argument';
import { reportEscape } from '../escapes';
import { patchesApply } from '../patches';
import { currentTarget, type Target } from '../target';
import { beforeCalls } from './before-calls';
import { addCause } from './causes';
import { faultsAdvice, followsChildren } from './following';
import { LaunchInTwin } from './launch-in-twin';
import type { Launch, Plan } from './launch';
import { Spool } from './spools';
import { hasClaim, isShared, leave, reserve, twinOf } from './twin/claims';
import type { Occupant, Twin } from './twin/twin';

/** A child process that works in a twin, from just before it starts to its end. */
export class FollowedChild implements Plan, Occupant {
  readonly launch: Launch;
  readonly #target: Target;
  readonly #call: string;
  /** A service such as esbuild's goes on to work for later tests, each in its own twin. */
  readonly #twins = new Set<Twin>();
  readonly #spools: Spool[] = [];
  readonly #explanation: string | undefined;
  /** Its working directory if that is outside the twin, with the time when that last changed. */
  readonly #outside: { readonly path: string; readonly time: number | undefined } | undefined;
  /** Whether it was started for more than one test, or after its test. */
  readonly #isShared: boolean;
  #child: ChildProcess | undefined;

  /** Throws if a part of the child's files cannot follow, and the target refuses that. */
  constructor(target: Target, twin: Twin, given: Launch, call: string) {
    this.#target = target;
    this.#call = call;
    this.#isShared = isShared(target);
    this.#join(twin);
    try {
      const inTwin = new LaunchInTwin(target, twin, given);
      twin.push();
      const advice = faultsAdvice(target) ?? inTwin.obstacle();
      this.#explanation = advice && reportEscape(target, { kind: 'child process', call, advice });
      const path = inTwin.realDirectory;
      this.#outside = path === undefined ? undefined : { path, time: changeTimeOf(path) };
      this.launch = { ...inTwin.launch, stdio: Spool.replaceIn(given.stdio, target, twin.root, this.#spools) };
    } catch (error) {
      this.end();
      throw error;
    }
  }

  get outlivesTarget(): boolean {
    return this.#isShared && !this.#child?.killed;
  }

  drain(): void {
    for (const spool of this.#spools) spool.drain();
  }

  attend(child: ChildProcess): void {
    this.#child = child;
    let isAwaited = true;
    beforeCalls(child, 'unref', () => (isAwaited = false));
    const [twin] = this.#twins;
    const free = reserve(twin!, () => !this.#isShared && isAwaited && !child.killed && child.exitCode === null);

    // Whatever passes between the two may tell of a file, so the files go first.
    const beforeInput = (): void => this.#serveCaller();
    const beforeOutput = (): void => this.#twins.forEach((each) => each.exchangeSoon());
    for (const method of ['send', 'kill']) beforeCalls(child, method, beforeInput);
    for (const stream of child.stdio ?? []) {
      for (const method of ['write', 'end']) beforeCalls(stream, method, beforeInput);
      beforeCalls(stream, 'push', beforeOutput);
    }
    beforeCalls(child, 'emit', (event) => {
      if (event === 'message') beforeOutput();
      if (event === 'exit' || event === 'error') this.#twins.forEach((each) => each.exchange());
      if (event !== 'close') return;
      this.end();
      free();
    });
  }

  end(): void {
    const isInTime = [...this.#twins].some((twin) => twin.target === this.#target);
    for (const twin of this.#twins) leave(twin, this);
    this.#twins.clear();
    for (const spool of this.#spools.splice(0)) spool.close();
    if (isInTime) this.#reportRealChange();
  }

  explain(error: unknown): void {
    if (this.#explanation) addCause(error, () => '', this.#explanation);
  }

  #join(twin: Twin): void {
    for (const each of this.#twins) if (!each.occupants.has(this)) this.#twins.delete(each);
    this.#twins.add(twin);
    twin.admit(this);
  }

  #serveCaller(): void {
    const target = this.#twins.size > 0 && patchesApply() ? currentTarget() : undefined;
    const twin = target && followsChildren(target) && hasClaim(target) ? twinOf(target) : undefined;
    if (twin && !twin.occupants.has(this)) this.#join(twin);
    twin?.push();
  }

  /** Warns if entries came or went in the real directory in which the child ran. By now it is too late to refuse. */
  #reportRealChange(): void {
    const { onEscape, passThrough } = this.#target.reach;
    const outside = this.#outside;
    if (!outside || changeTimeOf(outside.path) === outside.time || passThrough?.covers(outside.path)) return;
    const advice = `The real ${quote(outside.path)} changed while the child ran there. Give it a cwd in os.tmpdir().`;
    reportEscape(
      this.#target,
      { kind: 'real change', call: this.#call, advice },
      onEscape === 'allow' ? 'allow' : 'warn',
    );
  }
}

function changeTimeOf(directory: string): number | undefined {
  const { fs } = realSystem();
  return fs.existsSync(directory) ? fs.statSync(directory).mtimeMs : undefined;
}
