// Work that no test started, and that runs when the block in memory has ended.
const fs = require('node:fs');
const { canary } = require('../scenarios/canary.cjs');

let release;
const flushed = new Promise((resolve) => (release = resolve)).then(() => fs.writeFileSync(`${canary}/log`, ''));

module.exports = ({ describe, test, useFileSystem }) => {
  describe('in memory', () => {
    useFileSystem({ onEscape: 'throw' });
    test('leaves a line in a logger’s queue', () => {});
  });
  describe('on the real disk', () => test('the queue is flushed', () => (release(), flushed)));

  describe('a refusal that is swallowed', () => {
    useFileSystem();
    try {
      fs.mkdirSync(`${canary}/uploads`);
    } catch {
      // As code that prepares its folders at load may do.
    }
    test('shows when a test fails', () => require('node:assert').ok(fs.existsSync(`${canary}/uploads`)));
  });
};

fs.rmSync(`${canary}/at-load`, { force: true });
