import { newFileSystem } from '../../../src';
import { sameAsDisk } from '../../support/on-memory-and-disk';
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

sameAsDisk('each string of up to three flag letters is refused, or opens in its way', (fs) => {
  const letters = ['', ...'rwaxs+\n'];
  const names = new Set(letters.flatMap((a) => letters.flatMap((b) => letters.map((c) => a + b + c))));
  return [...names].map((flags) => {
    const ofMissing = codeOf(() => fs.closeSync(fs.openSync('missing', flags)));
    fs.rmSync('missing', { force: true });
    fs.writeFileSync('file', 'old text');
    let uses;
    const ofPresent = codeOf(() => {
      const fd = fs.openSync('file', flags);
      uses = [codeOf(() => fs.writeSync(fd, 'new')), codeOf(() => fs.readSync(fd, Buffer.alloc(1)))];
      fs.closeSync(fd);
    });
    return { flags, ofMissing, ofPresent, uses, text: fs.readFileSync('file', 'utf8') };
  });
});
