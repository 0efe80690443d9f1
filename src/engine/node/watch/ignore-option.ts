import { types } from '../../../runtime/values';
import type { Platform } from '../../platform/platform';
import { invalidType, invalidValue } from '../errors/coded-errors';
import { compileGlob } from '../minimatch';
import { NODE } from '../../../runtime/node-version';

export type IsIgnored = (name: string | Buffer) => unknown;

/** `options.ignore`: a glob, a regular expression, a function, or a list of them. */
export function checkIgnore(ignore: unknown, platform: Platform): IsIgnored {
  if (!NODE.watchTakesIgnore || ignore === undefined || ignore === null) return () => false;
  const tests = Array.isArray(ignore)
    ? Array.from(ignore, (each, index) => toTest(each, `options.ignore[${index}]`, platform))
    : [toTest(ignore, 'options.ignore', platform)];
  return (name) => tests.some((test) => test(name));
}

function toTest(value: unknown, label: string, platform: Platform): IsIgnored {
  if (typeof value === 'function') return value as IsIgnored;
  if (types.isRegExp(value)) return (name) => value.test(String(name));
  if (typeof value !== 'string')
    throw invalidType(label, 'one of type string or function or an instance of RegExp', value);
  if (value === '') throw invalidValue(label, value, 'must be a non-empty string');
  const glob = compileGlob(platform, value, { matchBase: true });
  return (name) => glob.match(String(name));
}
