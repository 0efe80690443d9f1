export { createFileHandler, type FileHandlerOptions } from '../http/file-handler';
export { startFileServer, type FileServer, type FileServerOptions } from '../http/file-server';
export { HttpHandlers, type HttpHandler } from '../http/http-handlers';
