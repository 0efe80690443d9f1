import { installProvider } from '../file-system/installed-providers';
import { jarScheme } from '../file-system/zip/jar-scheme';

installProvider(jarScheme);

export { ZipException } from '../providers/zip/format/zip-exception';
export type { ZipOptions } from '../providers/zip/zip-options';
