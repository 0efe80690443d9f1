import { illegalArgument, quote, requireFunction, requireOptions } from '../errors/illegal-argument';

/** An attribute view of your own. Its attributes are read and set as `name:attribute`. */
export interface AttributeProvider {
  readonly name: string;
  /** Views whose attributes can be reached through this one too. */
  readonly inherits?: readonly string[];
  readonly attributes: Readonly<Record<string, AttributeDefinition>>;
}

/** One attribute of an `AttributeProvider`. Forks share its values, so never change one in place. */
export interface AttributeDefinition {
  /** The value until one is set. By default `null`. */
  readonly defaultValue?: unknown;
  /** Returns what to store for a value that is being set, or throws to refuse it. By default any value is stored. */
  readonly parse?: (value: unknown) => unknown;
  /** Makes the attribute read-only, and works it out from others, which `get` reads by `view:name`. */
  readonly compute?: (get: (attribute: string) => unknown) => unknown;
}

/** The standard views, and those that each inherits. */
export const STANDARD_VIEWS: ReadonlyMap<string, readonly string[]> = new Map([
  ['basic', []],
  ['owner', []],
  ['posix', ['basic', 'owner']],
  ['unix', ['posix']],
  ['dos', ['basic']],
  ['acl', ['owner']],
  ['user', []],
]);

const isName = (name: unknown): boolean => typeof name === 'string' && /^[^:,*]+$/.test(name);

/** Returns a copy that later changes to `provider` do not reach. */
export function checkProvider(provider: AttributeProvider): AttributeProvider {
  const { name, inherits = [], attributes }: Partial<AttributeProvider> = provider ?? {};
  if (!isName(name) || STANDARD_VIEWS.has(name)) {
    throw illegalArgument('The name of an attribute provider', "no standard view's, and free of : , and *", name);
  }
  if (!Array.isArray(inherits)) throw illegalArgument(`${name}.inherits`, 'an array of view names', inherits);
  if (typeof attributes !== 'object' || attributes === null) {
    throw illegalArgument(`${name}.attributes`, 'an object of definitions by name', attributes);
  }
  const copies = Object.entries(attributes).map(([key, definition]) => {
    if (!isName(key)) throw illegalArgument(`The name of an attribute of ${name}`, 'free of : , and *', key);
    requireOptions(`${name}:${key}`, definition, ['defaultValue', 'parse', 'compute']);
    for (const step of [definition.parse, definition.compute]) {
      if (step !== undefined) requireFunction(`${name}:${key}: each of parse and compute`, step);
    }
    return [key, Object.freeze({ ...definition })] as const;
  });
  return Object.freeze({
    name,
    inherits: Object.freeze(inherits.map(String)),
    attributes: Object.freeze(Object.fromEntries(copies)),
  });
}

/** The given views, then all that they inherit, nearest first. */
export function lineageOf(views: readonly string[], providers: readonly AttributeProvider[]): string[] {
  const found = new Set(views);
  for (const view of found) {
    const inherited = STANDARD_VIEWS.get(view) ?? providers.find(({ name }) => name === view)?.inherits;
    if (inherited === undefined) {
      const allowed = `one of ${[...STANDARD_VIEWS.keys()].map(quote).join(', ')}, or added by addAttributeProvider()`;
      throw illegalArgument('An attribute view', allowed, view);
    }
    for (const each of inherited) found.add(each);
  }
  return [...found];
}
