// Prints the sizes that docs/browsers.md gives.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** memfs imports Node's modules, so its users add these. */
const POLYFILLS = {
  'node:buffer': 'buffer',
  'node:events': 'events',
  'node:path': 'path-browserify',
  'node:process': 'process',
  'node:stream': 'readable-stream',
  'node:url': 'url',
};

function print(label, contents, more) {
  const options = { stdin: { contents, resolveDir: '.' }, bundle: true, minify: true, format: 'esm', write: false };
  const [{ contents: bytes }] = buildSync({ ...options, ...more }).outputFiles;
  console.log(`${label}: ${Math.round(gzipSync(bytes, { level: 9 }).length / 1000)} KB`);
}

print('heapfs', "export * from 'heapfs'");
print('heapfs, newFileSystem alone', "export { newFileSystem } from 'heapfs'");
print('memfs', "export { fs, memfs, vol } from 'memfs'", { alias: POLYFILLS });
