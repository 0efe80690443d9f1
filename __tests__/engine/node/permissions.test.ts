import { onMemoryAndDisk } from '../../support/on-memory-and-disk';
import { codeOf } from '../../support/outcome';

const [OWNER, MEMBER, OTHER] = [
  { uid: 2001, gid: 3001 },
  { uid: 2002, gid: 3002, groups: [3001] },
  { uid: 2003, gid: 3003 },
];
const AS_ROOT = { asRoot: true };
const bits = (fs, path) => fs.statSync(path).mode & 0o7777;

onMemoryAndDisk(
  'exactly one class of bits applies to each user, and none to root',
  (fs, _dir, host) => {
    fs.writeFileSync('file', '');
    fs.chownSync('file', OWNER.uid, OWNER.gid);
    const readers = (mode) => {
      fs.chmodSync('file', mode);
      return [OWNER, MEMBER, OTHER, 0].map((user) => host.runAs(user, () => codeOf(() => fs.readFileSync('file'))));
    };
    expect(readers(0o400)).toEqual(['ok', 'EACCES', 'EACCES', 'ok']);
    expect(readers(0o040)).toEqual(['EACCES', 'ok', 'EACCES', 'ok']);
    expect(readers(0o004)).toEqual(['EACCES', 'EACCES', 'ok', 'ok']);
  },
  AS_ROOT,
);

onMemoryAndDisk(
  "in a sticky directory, only a file's owner removes or replaces it",
  (fs, _dir, host) => {
    fs.chmodSync('.', 0o1777);
    host.runAs(OWNER, () => fs.writeFileSync('theirs', ''));
    host.runAs(OTHER, () => {
      fs.writeFileSync('mine', '');
      const attempts = [
        () => fs.unlinkSync('theirs'),
        () => fs.renameSync('theirs', 'x'),
        () => fs.renameSync('mine', 'theirs'),
      ];
      expect(attempts.map(codeOf)).toEqual(['EPERM', 'EPERM', 'EPERM']);
    });
    expect(host.runAs(OWNER, () => codeOf(() => fs.unlinkSync('theirs')))).toBe('ok');
  },
  AS_ROOT,
);

onMemoryAndDisk(
  'a setgid directory hands down its group, and its bit to directories',
  (fs, _dir, host) => {
    fs.chownSync('.', 0, OWNER.gid);
    fs.chmodSync('.', 0o2777);
    host.runAs(OTHER, () => [fs.mkdirSync('sub'), fs.writeFileSync('sub/file', '', { mode: 0o2755 })]);
    expect([fs.statSync('sub/file').gid, bits(fs, 'sub'), bits(fs, 'sub/file')]).toEqual([OWNER.gid, 0o2755, 0o755]);
  },
  AS_ROOT,
);

onMemoryAndDisk(
  'only root gives a file away, and an owner moves it only among its own groups',
  (fs, _dir, host) => {
    fs.writeFileSync('file', '');
    fs.chownSync('file', MEMBER.uid, MEMBER.gid);
    const chown = (user, uid, gid) => host.runAs(user, () => codeOf(() => fs.chownSync('file', uid, gid)));
    expect([
      chown(MEMBER, OTHER.uid, -1),
      chown(MEMBER, -1, OTHER.gid),
      chown(OWNER, -1, OWNER.gid),
      chown(MEMBER, -1, OWNER.gid),
    ]).toEqual(['EPERM', 'EPERM', 'EPERM', 'ok']);
  },
  AS_ROOT,
);

onMemoryAndDisk('a write takes away the setuid bit', (fs) => {
  fs.writeFileSync('program', '');
  fs.chmodSync('program', 0o4755);
  fs.appendFileSync('program', 'x');
  expect(bits(fs, 'program')).toBe(0o755);
});

onMemoryAndDisk('a directory without x can be listed but not entered, and one without r the other way round', (fs) => {
  fs.mkdirSync('folder');
  fs.writeFileSync('folder/file', '');
  const attempts = (mode) => {
    fs.chmodSync('folder', mode);
    return [() => fs.readdirSync('folder'), () => fs.statSync('folder/file'), () => fs.mkdirSync('folder/new')].map(
      codeOf,
    );
  };
  expect([attempts(0o600), attempts(0o100)]).toEqual([
    ['ok', 'EACCES', 'EACCES'],
    ['EACCES', 'ok', 'EACCES'],
  ]);
});

onMemoryAndDisk('an open descriptor keeps its rights, and a new file opens whatever its mode', (fs) => {
  const fd = fs.openSync('file', 'w+', 0);
  expect([fs.writeSync(fd, 'text'), codeOf(() => fs.readFileSync('file'))]).toEqual([4, 'EACCES']);
  fs.closeSync(fd);
});
