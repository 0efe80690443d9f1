import { types } from '../../runtime/values';
import { illegalArgument, requireOneOf } from '../errors/illegal-argument';
import { Glob } from '../path/glob';
import type { Provider } from '../provider/provider';
import { absolutePath } from './reported-paths';
import { OPERATION_NAMES, type Operation, type OperationName } from './operation';

/** Chooses operations. What is left out does not narrow the choice. */
export interface Selector {
  readonly op?: OperationName | readonly OperationName[];
  /**
   * A glob, a regular expression or a test, for the absolute path. An operation is chosen if any of its paths is. A
   * glob starts from the working directory, unless it is absolute or starts with `**`.
   */
  readonly path?: string | RegExp | ((path: string, operation: Operation) => boolean);
}

type PathTest = (path: string, operation: Operation) => boolean;

export function namesIn(owner: string, { op }: Selector): readonly OperationName[] {
  if (op === undefined) return OPERATION_NAMES;
  const names: readonly unknown[] = Array.isArray(op) ? op : [op];
  if (names.length === 0) throw illegalArgument(`${owner}: op`, 'at least one operation', op);
  return names.map((name) => requireOneOf(`${owner}: op`, name, OPERATION_NAMES));
}

export function compileSelector(
  owner: string,
  selector: Selector,
  provider: Provider,
): (operation: Operation) => boolean {
  const names = new Set(namesIn(owner, selector));
  if (selector.path === undefined) return ({ op }) => names.has(op);
  const test = compilePathTest(owner, selector.path, provider);
  return (operation) => {
    if (!names.has(operation.op)) return false;
    const { path, realPath, to = path, realTo = path } = operation;
    return [...new Set([path, realPath, to, realTo])].some((each) => test(each, operation));
  };
}

function compilePathTest(owner: string, path: Selector['path'], provider: Provider): PathTest {
  if (typeof path === 'function') return path;
  // `search` ignores the `lastIndex` that a global pattern would carry from one test to the next.
  if (types.isRegExp(path)) return (text) => text.search(path) >= 0;
  if (typeof path === 'string' && path !== '') return compileGlob(path, provider);
  throw illegalArgument(`${owner}: path`, 'a glob, a regular expression or a function', path);
}

/** A name such as `[id].ts` also stands for itself. Where the separator is a backslash, a backslash escapes nothing. */
function compileGlob(pattern: string, provider: Provider): PathTest {
  const { pathType, names, nameCanonicalNormalization } = provider.configuration;
  const whole = pattern.startsWith('**') ? pattern : absolutePath(provider, pattern);
  const base = absolutePath(provider, '.');
  let inherited = 0;
  if (whole !== pattern) while (inherited < base.length && base[inherited] === whole[inherited]) inherited++;

  const rest = whole.slice(inherited);
  const source =
    whole.slice(0, inherited).replace(/[\\*?[{]/g, '\\$&') +
    (pathType.separator === '\\' ? rest.replaceAll('\\', '\\\\') : rest);
  const glob = new Glob(source, pathType, nameCanonicalNormalization);
  const literal = names.canonical(whole);
  return (text) => glob.test(text) || names.canonical(text) === literal;
}
