import { newFileSystem } from '../../../src';
import { codeOf } from '../../support/outcome';

test('a file system can start its descriptors above those of another', () => {
  using earlier = newFileSystem();
  const stale = [earlier.fs.openSync('a', 'w'), earlier.fs.openSync('b', 'w')];
  earlier.fs.closeSync(stale[1]);
  expect(earlier.processState.descriptors.highest).toBe(stale[1]);

  using later = newFileSystem();
  later.processState.descriptors.startAt(stale[1] + 1);
  expect(later.processState.descriptors.highest).toBe(stale[1]);
  expect(later.fs.openSync('a', 'w')).toBe(stale[1] + 1);
  expect(stale.map((fd) => codeOf(() => later.fs.writeSync(fd, 'text')))).toEqual(['EBADF', 'EBADF']);
});
