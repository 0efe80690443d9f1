import type { AttributeDefinition, AttributeProvider } from '../../engine/config/attribute-provider';
import { illegalArgument, requireOneOf, requireOptions } from '../../engine/errors/illegal-argument';

/** The value of `azureBlob:httpHeaders`. Setting it removes the headers that are left out. */
export interface BlobHttpHeaders {
  readonly cacheControl?: string;
  readonly contentDisposition?: string;
  readonly contentEncoding?: string;
  readonly contentLanguage?: string;
  /** In base64. */
  readonly contentMD5?: string;
  readonly contentType?: string;
}

/** The value of `azureBlob:tier`. */
export type BlobTier = 'Hot' | 'Cool' | 'Cold' | 'Archive';

const TIERS: readonly BlobTier[] = ['Hot', 'Cool', 'Cold', 'Archive'];
const HEADERS = [
  'cacheControl',
  'contentDisposition',
  'contentEncoding',
  'contentLanguage',
  'contentMD5',
  'contentType',
];

/** @internal */
export const blobView: AttributeProvider = {
  name: 'azureBlob',
  inherits: ['basic'],
  attributes: {
    httpHeaders: { parse: parseHeaders },
    metadata: { parse: parseMetadata },
    tier: { parse: (value) => requireOneOf('azureBlob:tier', value, TIERS) },
    eTag: readOnly('eTag'),
    blobType: readOnly('blobType'),
    isVirtualDirectory: readOnly('isVirtualDirectory', false),
  },
};

function parseHeaders(value: unknown): BlobHttpHeaders {
  requireOptions('azureBlob:httpHeaders', value, HEADERS);
  const given = Object.entries(value as object).filter(([, text]) => text !== undefined);
  return Object.fromEntries(given.map(([name, text]) => [name, requireHeaderText(`The header ${name}`, text)]));
}

function parseMetadata(value: unknown): Record<string, string> {
  if (typeof value !== 'object' || value === null || Symbol.iterator in value)
    throw illegalArgument('azureBlob:metadata', 'an object of strings', value);
  const entries = Object.entries(value).map(([name, text]) => {
    if (!/^[a-z_]\w*$/i.test(name))
      throw illegalArgument('A name in azureBlob:metadata', 'letters, digits and _, and start with no digit', name);
    return [name, requireHeaderText(`The metadata ${name}`, text)] as const;
  });
  // Names that differ only in case are one name, and the last counts.
  return Object.fromEntries(new Map(entries.map((entry) => [entry[0].toLowerCase(), entry])).values());
}

/** Each of these travels as an HTTP header. */
function requireHeaderText(what: string, text: unknown): string {
  if (typeof text === 'string' && /^[ -~]*$/.test(text) && text === text.trim()) return text;
  throw illegalArgument(what, 'printable ASCII with no space at either end', text);
}

function readOnly(attribute: string, fallback: unknown = null): AttributeDefinition {
  return { compute: (get) => get(`azureBlob:${attribute}`) ?? fallback };
}
