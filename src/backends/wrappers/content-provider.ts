import type { Provider } from '../../engine/provider/provider';
import { ForwardingProvider } from './forwarding-provider';

type LookUp = (path: string) => string | undefined;

/** Answers for the content types and charsets of files. Where it has no answer, the inner provider is asked. */
export class ContentProvider extends ForwardingProvider {
  constructor(
    inner: Provider,
    private readonly contentType: LookUp,
    private readonly charset: LookUp,
  ) {
    super(inner);
  }

  override contentTypeOf(path: string): string | undefined {
    return this.contentType(path) ?? super.contentTypeOf(path);
  }

  override charsetOf(path: string): string | undefined {
    return this.charset(path) ?? super.charsetOf(path);
  }
}
