export { createFileHandler, type FileHandlerOptions } from '../backends/http/file-handler';
export { startFileServer, type FileServer, type FileServerOptions } from '../backends/http/file-server';
export { HttpHandlers, type HttpHandler } from '../backends/http/http-handlers';
