import { Buffer } from './bytes';

export { dequal as isDeepStrictEqual } from 'dequal';

export const promisify = { custom: Symbol.for('nodejs.util.promisify.custom') };

/** By the tag, since a value may come from another frame. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);
const hasTag =
  (...tags: string[]) =>
  (value: unknown): boolean =>
    tags.includes(tagOf(value));

export const types = {
  isAnyArrayBuffer: hasTag('ArrayBuffer', 'SharedArrayBuffer'),
  isAsyncFunction: hasTag('AsyncFunction'),
  isDate: hasTag('Date'),
  isMap: hasTag('Map'),
  isPromise: hasTag('Promise'),
  isRegExp: hasTag('RegExp'),
  isSet: hasTag('Set'),
  isUint8Array: hasTag('Uint8Array'),
};

const BYTES_SHOWN = 50;

interface InspectOptions {
  readonly depth?: number;
  readonly maxArrayLength?: number;
  readonly maxStringLength?: number;
}

/** A value on one line, for a message. Primitives, arrays and plain objects look as they do in Node. */
export function inspect(value: unknown, options: InspectOptions = {}): string {
  const { depth = 2, maxArrayLength = 100, maxStringLength = 10_000 } = options;
  if (typeof value === 'string')
    return quote(value.slice(0, maxStringLength)) + more(value.length - maxStringLength, 'character');
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return value.name ? `[Function: ${value.name}]` : '[Function (anonymous)]';
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (Buffer.isBuffer(value)) {
    const shown = value.toString('hex', 0, BYTES_SHOWN).replace(/..(?!$)/g, '$& ');
    return `<Buffer ${[shown, more(value.length - BYTES_SHOWN, 'byte')].join(' ').trim()}>`;
  }
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof RegExp || value instanceof Error || value instanceof URL) return String(value);

  const kind = (value.constructor as { name?: string } | undefined)?.name ?? 'Object: null prototype';
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const keys = Object.keys(value);
  if (depth < 0 && (keys.length > 0 || !value.constructor)) return `[${kind}]${keys.length > 0 ? '' : ' {}'}`;
  const items = keys.slice(0, maxArrayLength).map((key) => {
    const shown = inspect(Reflect.get(value, key), { ...options, depth: depth - 1 });
    return isList ? shown : `${/^[a-z_]\w*$/i.test(key) ? key : quote(key)}: ${shown}`;
  });
  if (keys.length > items.length) items.push(more(keys.length - items.length, 'item'));
  const inside = items.length > 0 ? ` ${items.join(', ')} ` : '';
  const prefix = kind === 'Object' || kind === 'Array' ? '' : value.constructor ? `${kind} ` : `[${kind}] `;
  return prefix + (isList ? `[${inside}]` : `{${inside}}`);
}

function more(count: number, noun: string): string {
  return count > 0 ? `... ${count} more ${noun}${count === 1 ? '' : 's'}` : '';
}

function quote(text: string): string {
  const mark = ["'", '"', '`'].find((each) => !text.includes(each)) ?? "'";
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(?:u00(..)|(")|.)/g, (escape, hex?: string, double?: string) =>
      hex ? `\\x${hex.toUpperCase()}` : (double ?? escape),
    );
  return mark + escaped.replaceAll(mark, `\\${mark}`) + mark;
}
