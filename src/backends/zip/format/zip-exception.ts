import { IOException } from '../../../engine/errors/io-exceptions';

/** An archive is damaged, uses a feature that is not supported, or exceeds a limit. The message says which. */
export class ZipException extends IOException {
  override name = 'ZipException';
}

/** @internal */
export class NotArchiveException extends ZipException {}

/**
 * Runs `action`, and puts `context`, such as "Cannot open a.zip", before the message of any `ZipException`.
 * @internal
 */
export function whileHandling<T>(context: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof ZipException)) throw error;
    const type = error instanceof NotArchiveException ? NotArchiveException : ZipException;
    throw new type(`${context}: ${error.message}.`);
  }
}
