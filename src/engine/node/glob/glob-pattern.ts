import type { Platform } from '../../platform/platform';
import { compileGlob } from '../minimatch';

/** What all the rests of one pattern share. */
export interface Pattern {
  /** Whether it starts with `./`. In Node, what follows `**` then reaches further through links. */
  readonly isDotted: boolean;
}

/** What is left of a pattern, from one of its names on. */
export interface Rest {
  /** `start` is a leading `./`, `../` or root, `globstar` is `**`, and `end` is the empty name after a final separator. */
  readonly kind: 'start' | 'literal' | 'wildcard' | 'globstar' | 'end';
  /** The name of a literal, or the path of a start. */
  readonly text?: string;
  readonly matches: (name: string) => boolean;
  readonly next: Rest | undefined;
  readonly pattern: Pattern;
}

/** One pattern for each way to choose among the braces. */
export function parsePattern(platform: Platform, source: string): Rest[] {
  const { module } = platform.paths;
  return compileGlob(platform, source, { nocaseMagicOnly: true }).set.flatMap((parts): Rest[] => {
    const [first, second] = parts;
    const isDotted = first === '.';
    const hasStart = isDotted || first === '..' || (typeof first === 'string' && module.isAbsolute(`${first}/`));
    // `//server/share` is four parts.
    const startLength = !hasStart ? 0 : first === '' && second === '' && parts.length > 4 ? 4 : 1;
    const pattern = { isDotted };
    let rest: Rest | undefined;
    for (const part of parts.slice(startLength).reverse()) {
      const shared = { next: rest, pattern };
      if (typeof part === 'symbol') rest = { ...shared, kind: 'globstar', matches: (name) => !name.startsWith('.') };
      else if (typeof part !== 'string') rest = { ...shared, kind: 'wildcard', matches: (name) => part.test(name) };
      else rest = { ...shared, kind: part === '' ? 'end' : 'literal', text: part, matches: (name) => name === part };
    }
    // `.` and `./` match nothing.
    if (rest === undefined || (isDotted && (second ?? '') === '')) return [];
    if (!hasStart) return [rest];
    const text = isDotted ? '.' : module.normalize(`${(parts.slice(0, startLength) as string[]).join('/')}/`);
    return [{ kind: 'start', text, matches: () => false, next: rest, pattern }];
  });
}
