import { archive, open } from './archives';

function mockMissing() {
  throw Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' });
}
jest.mock('seek-bzip', () => mockMissing());
jest.mock('@napi-rs/lzma', () => mockMissing());

test.each([
  [12, /bzip2.*not installed. Run: npm install --save-dev seek-bzip/],
  [14, /LZMA.*not installed. Run: npm install --save-dev @napi-rs\/lzma/],
])('method %d names the package that it needs, and other entries can be read', (method, message) => {
  const { fs } = open(
    archive([
      { name: 'rare', content: 'x', method },
      { name: 'usual', content: 'y' },
    ]),
  );
  expect(() => fs.readFileSync('rare')).toThrow(message);
  expect(fs.readFileSync('usual', 'utf8')).toBe('y');
});
