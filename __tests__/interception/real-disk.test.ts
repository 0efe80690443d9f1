import { constants } from 'node:fs';
import { changesDisk } from '../../src/interception/real-disk';

test.each([
  ['readFileSync', { flag: 'w+' }, true],
  ['readFile', { flag: constants.O_CREAT }, true],
  ['ReadStream', { flags: 'a+' }, true],
  ['readFileSync', { flag: 'r' }, false],
  ['readFileSync', { encoding: 'utf8' }, false],
  ['readFileSync', 'ascii', false],
  ['readFileSync', null, false],
])('whether %s with %j changes the disk: %s', (name, options, expected) => {
  expect(changesDisk(name, ['file', options])).toBe(expected);
});
