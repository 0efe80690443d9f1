import { IOException } from '../../../errors/io-exceptions';

/** An archive is damaged, uses a feature that is not supported, or exceeds a limit. The message says which. */
export class ZipException extends IOException {
  override name = 'ZipException';
}
