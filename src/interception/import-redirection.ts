/** What a resolve hook needs to know. It is plain data, since on Node 20 the hook runs in another thread. */
export interface Redirection {
  /** The module to import instead, by the name of a built-in one without `node:`. */
  readonly targets: Readonly<Record<string, string>>;
  /** Matches the paths and URLs of the modules that keep the real ones. */
  readonly exempt: RegExp;
}

/** The URL to import instead of `specifier`, if there is one. */
export function redirect({ targets, exempt }: Redirection, specifier: string, parentUrl = ''): string | undefined {
  const name = specifier.replace(/^node:/, '');
  return Object.hasOwn(targets, name) && !exempt.test(parentUrl) ? targets[name] : undefined;
}
