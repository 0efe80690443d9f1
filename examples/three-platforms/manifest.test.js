const { useFileSystem } = require('heapfs/jest');
const { writeManifest } = require('./manifest');

const disk = useFileSystem({ files: { site: { 'index.html': '', 'css/main.css': '' } } });

const EXPECTED = {
  linux: ['/home/user/.cache/manifest/files.txt', 'css/main.css\nindex.html\n'],
  darwin: ['/Users/user/Library/Caches/manifest/files.txt', 'css/main.css\nindex.html\n'],
  win32: ['C:\\Users\\user\\AppData\\Local\\manifest\\files.txt', 'css/main.css\r\nindex.html\r\n'],
};

test('writes the manifest where the system keeps caches, with forward slashes', async () => {
  const [file, text] = EXPECTED[process.platform];
  expect(await writeManifest('site')).toBe(file);
  expect(disk).toHaveFile(file, text);
});

test('changes nothing else', async () => {
  const trace = disk.trace();
  await writeManifest('site');
  expect(trace).toHaveChangedOnlyIn(require('node:os').homedir());
});
