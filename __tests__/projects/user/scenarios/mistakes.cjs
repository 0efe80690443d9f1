// Each of these tests fails. What they print is what is checked.
const fs = require('node:fs');
const { save } = require('../src/save.cjs');

module.exports = ({ describe, test, useFileSystem }) => {
  describe('mistakes', () => {
    useFileSystem({ failOnLeaks: true, trace: true, files: { 'a.txt': '' } });

    test('leaks', async () => {
      await fs.promises.open('a.txt');
      fs.watch('.');
      fs.createWriteStream('log.txt');
    });

    test('misses a real file', () => {
      fs.existsSync('assets/greeting.txt');
      save('no/such/directory', '');
    });
  });
};
