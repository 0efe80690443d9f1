const fs = require('node:fs');
const { useFileSystem } = require('heapfs/jest');
const { save } = require('../src/save.cjs');

const disk = useFileSystem({ files: { [process.env.HEAPFS_CANARY]: {} } });

test('with automock, the project’s modules are mocks and heapfs is not', () => {
  fs.writeFileSync(`${process.env.HEAPFS_CANARY}/a`, 'a');
  expect(jest.isMockFunction(save)).toBe(true);
  expect(disk).toHaveFile(`${process.env.HEAPFS_CANARY}/a`, 'a');
});
