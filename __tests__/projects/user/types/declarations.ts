// Compiled without skipLibCheck, so that every declaration behind these entries is checked.
export * as core from 'heapfs';
export * as azure from 'heapfs/azure';
export * as host from 'heapfs/host';
export * as http from 'heapfs/http';
export * as nodeTest from 'heapfs/node-test';
export * as provider from 'heapfs/provider';
export * as webdav from 'heapfs/webdav';
export * as zip from 'heapfs/zip';
