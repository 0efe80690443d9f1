import { TextDecoder } from 'node:util';
import { parser as createParser } from 'sax';
import { protocolError, type RequestError } from '../../remote/worker/request-error';

const MAX_SIZE = 256 * 1024 * 1024;
const MAX_NESTING = 64;

/** What a multi-status (RFC 4918, 13) says of one file or directory. */
export interface Resource {
  /** The path of its URL, still percent-encoded. */
  readonly urlPath: string;
  /** Its own, or else that of its properties if all failed. A 404 for properties says nothing of the resource. */
  readonly status: number;
  /** By name, for the properties in the namespace `DAV:`. */
  readonly properties: ReadonlyMap<string, Property>;
}

export interface Property extends XmlElement {
  readonly status: number;
}

interface XmlElement {
  /** Empty unless the element is in the namespace `DAV:`. */
  readonly name: string;
  readonly children: XmlElement[];
  text: string;
}

/** Reads a multi-status as it arrives. It throws unless the document is complete, well-formed and within the limits. */
export class MultiStatusParser {
  readonly #parser = createParser(true, { xmlns: true, strictEntities: true } as { xmlns: true }); // The types lack one.
  readonly #resources: Resource[] = [];
  /** The elements that have begun and not ended, outermost first. */
  readonly #open: XmlElement[] = [];
  #decoder: TextDecoder | undefined;
  #size = 0;
  #isComplete = false;

  constructor() {
    const parser = this.#parser;
    parser.onerror = () => {
      throw malformed('its XML is malformed or cut short');
    };
    parser.ondoctype = () => {
      throw malformed('it has a DOCTYPE');
    };
    parser.onopentag = (tag) => this.#begin('uri' in tag && tag.uri === 'DAV:' ? tag.local : '');
    parser.onclosetag = () => this.#end();
    parser.ontext = parser.oncdata = (text) => {
      const element = this.#open.at(-1);
      if (element?.name && this.#open.length > 1) element.text += text;
    };
  }

  write(bytes: Uint8Array): void {
    this.#size += bytes.length;
    if (this.#size > MAX_SIZE) throw protocolError('The listing is larger than 256 MiB');
    // UTF-16 starts with a byte order mark, and neither of its bytes occurs in UTF-8.
    this.#decoder ??= new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8');
    this.#parser.write(this.#decoder.decode(bytes, { stream: true }));
  }

  finish(): Resource[] {
    this.#parser.close();
    if (!this.#isComplete) throw malformed('it is empty');
    return this.#resources;
  }

  #begin(name: string): void {
    if (this.#open.length === 0 && (name !== 'multistatus' || this.#isComplete)) throw malformed('it has another root');
    if (this.#open.length === MAX_NESTING) throw malformed(`it nests more than ${MAX_NESTING} elements`);
    this.#open.push({ name, children: [], text: '' });
  }

  /** Each response is converted as it ends, so that a long listing is never held as a tree. */
  #end(): void {
    const element = this.#open.pop();
    if (this.#open.length === 0) this.#isComplete = true;
    else if (this.#open.length === 1 && element?.name === 'response') this.#addResponse(element);
    else if (this.#open.length > 1 && element?.name) this.#open.at(-1)?.children.push(element);
  }

  #addResponse(response: XmlElement): void {
    const properties = new Map<string, Property>();
    const parts = childrenOf(response, 'propstat');
    for (const part of parts) {
      const status = statusOf(part);
      for (const { name, text, children } of childrenOf(part, 'prop').flatMap((prop) => prop.children)) {
        if (status >= 300 && properties.has(name)) continue;
        properties.set(name, { name, status, text: text.trim(), children: name === 'resourcetype' ? children : [] });
      }
    }
    const statuses = parts.map(statusOf).filter((status) => status !== 404);
    const hasOwnStatus = parts.length === 0 || childrenOf(response, 'status').length > 0;
    const status = hasOwnStatus ? statusOf(response) : (statuses.find((each) => each < 300) ?? statuses[0] ?? 200);
    const hrefs = childrenOf(response, 'href');
    if (hrefs.length === 0) throw malformed('a response has no href');
    for (const { text } of hrefs)
      this.#resources.push({ urlPath: text.trim().replace(/^https?:\/\/[^/]*/i, ''), status, properties });
  }
}

function childrenOf({ children }: XmlElement, name: string): XmlElement[] {
  return children.filter((child) => child.name === name);
}

function statusOf(element: XmlElement): number {
  const [, status] = /\s(\d{3})\b/.exec(childrenOf(element, 'status')[0]?.text ?? '') ?? [];
  if (status === undefined) throw malformed('a part has no status');
  return Number(status);
}

function malformed(why: string): RequestError {
  return protocolError(`The answer is not a multi-status: ${why}. Is this a WebDAV server?`);
}
