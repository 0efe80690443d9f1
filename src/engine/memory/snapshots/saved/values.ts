import { Buffer } from '../../../../runtime/bytes';
import { types } from '../../../../runtime/values';
import { illegalArgument } from '../../../errors/illegal-argument';
import { damaged } from './envelope';

// The values of attributes, as JSON. What JSON has no form for is an array that starts with its type.

const MAX_DEPTH = 32;
const ALLOWED = `plain data, bytes, a bigint, Date, Map or Set, nested up to ${MAX_DEPTH} deep, to be saved`;

export function encodeValue(label: string, value: unknown, depth = 0): unknown {
  const encodeAll = (items: Iterable<unknown>): unknown[] =>
    Array.from(items, (item) => encodeValue(label, item, depth + 1));
  if (depth > MAX_DEPTH) throw illegalArgument(label, ALLOWED, value);
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (value === undefined) return ['undefined'];
  if (typeof value === 'number') return ['number', Object.is(value, -0) ? '-0' : String(value)];
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (types.isUint8Array(value)) return ['bytes', Buffer.from(value).toString('base64')];
  if (types.isDate(value)) return ['date', String(value.getTime())];
  if (Array.isArray(value)) return ['array', ...encodeAll(value)];
  if (types.isSet(value)) return ['set', ...encodeAll(value)];
  if (types.isMap(value)) return ['map', ...encodeAll([...value].flat())];
  const isPlain = typeof value === 'object' && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;
  if (isPlain) return ['object', ...encodeAll(Object.entries(value).flat())];
  throw illegalArgument(label, ALLOWED, value);
}

export function decodeValue(saved: unknown, depth = 0): unknown {
  if (saved === null || typeof saved === 'string' || typeof saved === 'boolean') return saved;
  if (!Array.isArray(saved) || depth > MAX_DEPTH) throw damaged('an attribute has no valid value');
  const [type, ...rest] = saved as unknown[];
  const items = rest.map((item) => decodeValue(item, depth + (typeof item === 'string' ? 0 : 1)));
  const [text] = items;
  const pairs = (): [unknown, unknown][] => items.flatMap((key, at) => (at % 2 ? [] : [[key, items[at + 1]]]));

  if (type === 'undefined') return undefined;
  if (type === 'array') return items;
  if (type === 'set') return new Set(items);
  if (type === 'map') return new Map(pairs());
  if (type === 'object' && pairs().every(([key]) => typeof key === 'string')) return Object.fromEntries(pairs());
  if (typeof text === 'string') {
    if (type === 'number') return Number(text);
    if (type === 'date') return new Date(Number(text));
    if (type === 'bytes') return new Uint8Array(Buffer.from(text, 'base64'));
    if (type === 'bigint' && /^-?\d+$/.test(text)) return BigInt(text);
  }
  throw damaged('an attribute has no valid value');
}
