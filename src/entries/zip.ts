import { installProvider } from '../engine/file-system/uris/installed-providers';
import { jarScheme } from '../backends/zip/jar-scheme';

installProvider(jarScheme);

export { ZipException } from '../backends/zip/format/zip-exception';
export type { ZipOptions } from '../backends/zip/zip-options';
