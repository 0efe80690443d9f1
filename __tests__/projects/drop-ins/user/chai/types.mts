import { expect, use } from 'chai';
import { newFileSystem } from 'heapfs';
import heapfsChai from 'heapfs/chai';

use(heapfsChai);
const disk = newFileSystem();

expect(disk).to.have.file('a', /text/).and.jsonFile('b', { port: 80 }).and.not.directory('c');
expect(disk.trace()).to.have.read('*.txt', 1);
// @ts-expect-error -- A number is no path.
expect(disk).to.have.file(1);
