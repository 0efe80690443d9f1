import { Exception } from './exceptions';

/** A file system is already open under this URI. */
export class FileSystemAlreadyExistsException extends Exception {
  override name = 'FileSystemAlreadyExistsException';
}

/** No file system is open under this URI. */
export class FileSystemNotFoundException extends Exception {
  override name = 'FileSystemNotFoundException';
}

/** No installed provider has this scheme, or can open this file. */
export class ProviderNotFoundException extends Exception {
  override name = 'ProviderNotFoundException';
}
