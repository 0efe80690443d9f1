/** One way to authenticate that a server offers (RFC 9110, 11.6.1). The scheme and the names are in lower case. */
interface Challenge {
  readonly scheme: string;
  readonly parameters: Map<string, string>;
}

/** Commas separate challenges and also their parameters, except inside quotes. */
const LIST_ITEM = /(?:"(?:\\.|[^"\\])*"?|[^,"])+/g;
const SCHEME = /^[\w!#$%&'*+.^`|~-]+(?:$|\s+(?![\s=]))/;
const PARAMETER = /^([^\s=]+)\s*=\s*(?:"(.*)"|([^\s="]+))$/;

/** @param header The values of all `WWW-Authenticate` fields, joined by commas. */
export function parseChallenges(header: string): Challenge[] {
  const challenges: Challenge[] = [];
  for (const item of header.match(LIST_ITEM) ?? []) {
    const [scheme = ''] = SCHEME.exec(item.trim()) ?? [];
    if (scheme) challenges.push({ scheme: scheme.trim().toLowerCase(), parameters: new Map() });
    const [, name, quoted, bare = ''] = PARAMETER.exec(item.trim().slice(scheme.length)) ?? [];
    if (name) challenges.at(-1)?.parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare);
  }
  return challenges;
}

/** The first digest challenge that the client library can answer, alone and in the spelling that the library reads. */
export function digestChallengeOf(challenges: readonly Challenge[]): string | undefined {
  const { parameters } =
    challenges.find(({ scheme, parameters }) => {
      const isMd5 = /^md5(-sess)?$/i.test(parameters.get('algorithm') ?? 'md5');
      return scheme === 'digest' && isMd5 && /(^|,)\s*auth\s*(,|$)/.test(parameters.get('qop') ?? 'auth');
    }) ?? {};
  if (!parameters) return undefined;
  const names = ['realm', 'nonce', 'opaque', 'qop', 'algorithm'].filter((name) => parameters.has(name));
  return `Digest ${names.map((name) => `${name}="${parameters.get(name)}"`).join(', ')}`;
}
