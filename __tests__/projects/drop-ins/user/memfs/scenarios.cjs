const assert = require('assert');

/** Declares tests for an `fs` that a mock has led to the volume. A relative path that escapes lands in the project. */
module.exports = ({ test, beforeEach, vol, fs }) => {
  const read = (path) => vol.readFileSync(path, 'utf8');

  beforeEach(() => {
    vol.reset();
    vol.fromJSON({ 'in.txt': 'text' });
  });

  for (const name of ['first', 'second']) {
    test(`the ${name} test starts afresh`, () => {
      fs.appendFileSync('in.txt', '!');
      assert.strictEqual(read('in.txt'), 'text!');
    });
  }

  test('callbacks and promises', async () => {
    await new Promise((resolve) => fs.writeFile('out.txt', '1', resolve));
    await fs.promises.appendFile('out.txt', '2');
    assert.strictEqual(read('out.txt'), '12');
  });

  test('streams', async () => {
    const out = fs.createReadStream('in.txt').pipe(fs.createWriteStream('out.txt'));
    await new Promise((resolve, reject) => out.on('close', resolve).on('error', reject));
    assert.ok(out instanceof fs.WriteStream);
    assert.strictEqual(read('out.txt'), 'text');
  });

  test('errors', () => assert.throws(() => fs.readFileSync('package.json'), /ENOENT.*open 'package\.json'/));
};
