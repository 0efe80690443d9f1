const fs = require('node:fs');
const path = require('node:path');
const url = require('node:url');
const { withCanary } = require('../scenarios/canary.cjs');

exports.following = { ...withCanary, follow: ['modules'], onEscape: 'throw' };

/** Writes the files, and returns the absolute path of the first. */
exports.write = (files) => {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof text === 'string' ? text : JSON.stringify(text));
  }
  return path.resolve(Object.keys(files)[0]);
};

exports.urlOf = (file) => url.pathToFileURL(file).href;

/** Declares a test twice. Each run writes its own number to the same paths, so a stale module fails the second. */
exports.twiceWith = (test) => (title, body) => [1, 2].forEach((n) => test(`${title} (${n})`, () => body(n)));
