import { PatternSyntaxException, UnsupportedOperationException } from '../errors/exceptions';
import { illegalArgument, quote } from '../errors/illegal-argument';
import { Glob } from '../path/glob';
import type { NormalizedPattern } from '../path/normalized-pattern';
import { PathNormalization } from '../path/path-normalization';
import type { Face } from './face';
import { faceOf, type Path } from './path';

/** A glob or a regular expression for paths. */
export interface PathMatcher {
  /** Whether the whole path matches. It works apart from its matcher, as in `paths.filter(matcher.matches)`. */
  readonly matches: (path: Path | string) => boolean;
}

export function newPathMatcher(face: Face, syntaxAndPattern: string): PathMatcher {
  const pattern = compile(face, syntaxAndPattern);
  return {
    matches(path) {
      if (typeof path === 'string') return pattern.test(face.parse(path).toString());
      faceOf(path);
      return pattern.test(path.toString());
    },
  };
}

function compile({ configuration, pathType }: Face, text: string): NormalizedPattern {
  const colon = typeof text === 'string' ? text.indexOf(':') : -1;
  if (colon < 1) throw illegalArgument('A pattern', "'glob:…' or 'regex:…'", text);
  const [syntax, source] = [text.slice(0, colon), text.slice(colon + 1)];
  const normalizations = configuration.pathEqualityUsesCanonicalForm
    ? configuration.nameCanonicalNormalization
    : configuration.nameDisplayNormalization;

  if (syntax.toLowerCase() === 'glob') return new Glob(source, pathType, normalizations);
  if (syntax.toLowerCase() !== 'regex') {
    throw new UnsupportedOperationException(`The syntax ${quote(syntax)} is not known. Use 'glob' or 'regex'.`);
  }
  try {
    return PathNormalization.compilePattern(source, normalizations);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new PatternSyntaxException(error.message.slice(error.message.lastIndexOf(': ') + 2), source);
  }
}
