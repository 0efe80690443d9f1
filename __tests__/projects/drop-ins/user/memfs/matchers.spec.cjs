jest.mock('fs');

require('heapfs/jest');
const fs = require('fs');
const { disk, vol } = require('heapfs/memfs');

test('matchers and faults work beside the mock', () => {
  vol.fromJSON({ 'a.json': '[1]' });
  disk.faults.inject({ op: 'write', code: 'ENOSPC' });
  expect(() => fs.appendFileSync('a.json', ',')).toThrow('ENOSPC');
  expect(disk).toHaveJsonFile('a.json', [1]);
});
