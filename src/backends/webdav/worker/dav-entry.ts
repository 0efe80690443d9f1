import type { Kind, RemoteEntry } from '../../remote/protocol';
import type { Resource } from './multi-status';

/** A resource of unknown kind comes out as a file. `kindOf` tells whether that is certain. */
export function toEntry(resource: Resource): RemoteEntry {
  const timeOf = (name: string): number | undefined => Date.parse(textOf(resource, name) ?? '') || undefined;
  const times = { modified: timeOf('getlastmodified'), born: timeOf('creationdate') };
  if (kindOf(resource) === 'directory') return { kind: 'directory', ...times };
  const size = numberOf(textOf(resource, 'getcontentlength'));
  const [contentType, version] = [textOf(resource, 'getcontenttype'), textOf(resource, 'getetag')];
  return { kind: 'file', size, ...times, contentType, version };
}

/** `undefined` if the server does not tell. */
export function kindOf(resource: Resource): Kind | undefined {
  const { status = 404, children = [] } = resource.properties.get('resourcetype') ?? {};
  if (status < 300) return children.some(({ name }) => name === 'collection') ? 'directory' : 'file';
  if (resource.urlPath.endsWith('/')) return 'directory';
  return status === 404 && textOf(resource, 'getcontentlength') ? 'file' : undefined;
}

export function textOf({ properties }: Resource, name: string): string | undefined {
  const { status = 404, text } = properties.get(name) ?? {};
  return (status < 300 && text) || undefined;
}

export function numberOf(text: string | undefined): number | undefined {
  return text && /^\d+$/.test(text) ? Number(text) : undefined;
}
