import fs from 'node:fs';

jest.mock('node:fs', () => jest.requireActual('../../../src').newFileSystem(undefined, { files: { only: 'abc' } }).fs);

// Without it, the only way to Node's stream classes is through the mock.
(process.getBuiltinModule ? test : test.skip)('streams work where disk.fs is the mock of node:fs', async () => {
  expect(fs.readdirSync('.')).toEqual(['only']);
  expect((await fs.createReadStream('only').toArray()).join()).toBe('abc');
});
