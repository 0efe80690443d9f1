import { illegalArgument, quote, requireOneOf, requireOptions } from '../../errors/illegal-argument';
import type { Context } from '../../node/context';
import { compareBytes, nameToText } from '../../path/name-bytes';
import { NameRules } from '../../path/name-rules';
import type { Transform } from '../../path/unicode';
import type { Platform, PlatformName } from '../../platform/platform';
import { platforms } from '../../platform/platforms';
import type { PortabilityReason } from '../../platform/portability';
import type { DirectoryEntry } from '../../provider/provider';
import type { Misspelling } from '../../memory/tree/misspellings';

/** What to check. */
export interface PortabilityOptions {
  /** By default all three. */
  readonly platforms?: readonly PlatformName[];
  /** Checks only what is in this directory, at any depth. By default everything. */
  readonly path?: string;
}

/** Something that works here and fails on one platform. */
export interface PortabilityFinding {
  /** Absolute. For a recorded look-up, its last name is spelt as the program spelt it. */
  readonly path: string;
  readonly platform: PlatformName;
  readonly reason: PortabilityReason;
  /** All of the above in a sentence. */
  readonly message: string;
}

/** Findings come directory by directory, in the order of the names' bytes, and then those of recorded look-ups. */
export function checkPortability(
  context: Context,
  misspellings: readonly Misspelling[],
  options: PortabilityOptions = {},
): PortabilityFinding[] {
  requireOptions('checkPortability()', options, ['platforms', 'path']);
  const chosen = checkPlatforms(options.platforms ?? Object.keys(platforms));
  const { pathType, roots } = context.provider.configuration;
  const path = options.path === undefined ? undefined : context.path(options.path);
  const tops = path === undefined ? roots : [context.check(context.provider.realPath(path, true), 'realpath', path)];
  const isChecked = ({ directory }: Misspelling): boolean =>
    tops.some((top) => directory === top || directory.startsWith(pathType.childOf(top, '')));

  const check = new PortabilityCheck(context, chosen);
  for (const top of tops) check.tree(top);
  for (const misspelling of misspellings.filter(isChecked)) check.lookUp(misspelling);
  return check.findings;
}

interface PlatformRules extends Pick<Platform, 'name' | 'portability'> {
  readonly canonical: Transform;
}

class PortabilityCheck {
  readonly findings: PortabilityFinding[] = [];
  readonly #platforms: readonly PlatformRules[];
  readonly #context: Context;

  constructor(context: Context, chosen: readonly Platform[]) {
    this.#context = context;
    this.#platforms = chosen.map(({ name, portability }) => {
      return { name, portability, canonical: new NameRules([], portability.normalizations).canonical };
    });
  }

  /** Follows no link. */
  tree(top: string): void {
    const context = this.#context;
    const pending = [top];
    for (let directory = pending.pop(); directory !== undefined; directory = pending.pop()) {
      const listing = context.check(context.provider.list(directory), 'scandir', directory);
      const entries = listing.toSorted((a, b) => compareBytes(a.name, b.name));
      for (const platform of this.#platforms) this.#entries(directory, entries, directory === top, platform);
      for (const { name, kind } of entries.toReversed()) {
        if (kind === 'directory') pending.push(this.#childOf(directory, name));
      }
    }
  }

  lookUp({ directory, given, stored }: Misspelling): void {
    const difference = differenceOf(given, stored);
    const words = `a look-up misses ${quote(stored)}, which differs in ${difference}`;
    for (const platform of this.#platforms) {
      if (platform.canonical(given) === platform.canonical(stored)) continue;
      this.#report(this.#childOf(directory, given), platform, `${difference}Mismatch`, words);
    }
  }

  #entries(directory: string, entries: readonly DirectoryEntry[], isTop: boolean, platform: PlatformRules): void {
    const { nameRules, pathRule } = platform.portability;
    // Everything below a path that is too long is too long as well, so only the top is reported.
    const checksPaths = isTop || !pathRule.check(this.#belowRoot(directory));
    const firstByKey = new Map<string, string>();
    for (const { name } of entries) {
      const path = this.#childOf(directory, name);
      const key = platform.canonical(name);
      const first = firstByKey.get(key);
      if (first === undefined) {
        firstByKey.set(key, name);
      } else {
        const difference = differenceOf(name, first);
        const words = `it is the same file as ${quote(first)}, which differs only in ${difference}`;
        this.#report(path, platform, `${difference}Collision`, words);
      }
      for (const rule of nameRules) this.#report(path, platform, rule.reason, rule.check(name));
      if (checksPaths) this.#report(path, platform, pathRule.reason, pathRule.check(this.#belowRoot(path)));
    }
  }

  #report(where: string, platform: PlatformRules, reason: PortabilityReason, words: string | false): void {
    if (!words) return;
    const path = nameToText(where);
    const onOneLine = path.replace(/\p{Cc}/gu, (control) => quote(control).slice(1, -1));
    const message = `${onOneLine}: on ${platform.portability.title}, ${words}.`;
    this.findings.push({ path, platform: platform.name, reason, message });
  }

  #childOf(directory: string, name: string): string {
    return this.#context.provider.configuration.pathType.childOf(directory, name);
  }

  #belowRoot(path: string): string {
    return path.slice(this.#context.provider.configuration.pathType.rootOf(path).length);
  }
}

function differenceOf(a: string, b: string): 'case' | 'normalization' {
  return a.normalize('NFD') === b.normalize('NFD') ? 'normalization' : 'case';
}

function checkPlatforms(names: unknown): Platform[] {
  if (!Array.isArray(names) || names.length === 0) {
    throw illegalArgument('checkPortability(): platforms', "an array that is not empty, such as ['win32']", names);
  }
  const known = Object.values(platforms).map(({ name }) => name);
  return [...new Set(names)].map((name) => platforms[requireOneOf('checkPortability(): each platform', name, known)]);
}
