export { BufferedContent } from './buffered-content';
export type { Content, ContentRequest, WholeFiles } from './content';
export type { StoreEntry } from './store-entry';
export { storeConfiguration } from './store-defaults';
export { StoreProvider } from './store-provider';
