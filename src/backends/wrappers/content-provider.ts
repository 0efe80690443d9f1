import type { Provider } from '../../engine/provider/provider';
import { ForwardingProvider } from '../../engine/provider/forwarding-provider';

type LookUp = (path: string) => string | undefined;

/** Answers for the content types and charsets of files. Where it has no answer, the inner provider is asked. */
export class ContentProvider extends ForwardingProvider {
  readonly #contentType: LookUp;
  readonly #charset: LookUp;

  constructor(inner: Provider, contentType: LookUp, charset: LookUp) {
    super(inner);
    this.#contentType = contentType;
    this.#charset = charset;
  }

  override contentTypeOf(path: string): string | undefined {
    return this.#contentType(path) ?? super.contentTypeOf(path);
  }

  override charsetOf(path: string): string | undefined {
    return this.#charset(path) ?? super.charsetOf(path);
  }
}
