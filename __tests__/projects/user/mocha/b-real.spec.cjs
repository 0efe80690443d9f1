const assert = require('node:assert');
const fs = require('node:fs');
const { canary } = require('../scenarios/canary.cjs');
const { beforeAll, describe, test } = require('./runner.cjs');

const isReal = () => assert.deepStrictEqual([fs.existsSync(__filename), fs.readdirSync(canary)], [true, []]);

beforeAll(isReal);
test('a file that does not ask keeps the real disk', isReal);
describe('a block in it', () => test('does too', isReal));
