import { expect, use } from 'chai';
import { newFileSystem } from 'heapfs';
import heapfsChai from 'heapfs/chai';

use(heapfsChai);

globalThis.it('shows a diff', () => {
  expect(newFileSystem(undefined, { files: { 'a.txt': 'port: 80\n' } })).to.have.file('a.txt', 'port: 81\n');
});
