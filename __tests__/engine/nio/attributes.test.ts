import {
  BasicFileAttributes,
  Configuration,
  DosFileAttributes,
  Files,
  PosixFileAttributes,
  PosixFilePermissions,
  symlink,
} from '../../../src';
import { bytes, modeOf, named, nameOf, scene } from './scene';

const unix = () => Configuration.unix().toBuilder();

describe('basic, posix and unix', () => {
  test('are the data that stat sees', () => {
    const { at, fs } = scene({ f: 'hello' });
    fs.chmodSync('f', 0o4640);
    fs.utimesSync('f', 1, 2);
    const { mode, ino, dev, uid, gid, ctime, birthtime } = fs.statSync('f');
    const { owner, group, fileKey, ...rest } = Files.readAttributes(at('f'), 'unix:*');
    expect([owner, group].map(String)).toEqual(['user', 'group']);
    expect(fileKey).toBe(Files.readAttributes(at('f')).fileKey());
    expect(rest).toEqual({
      ...{ mode, ino, dev, uid, gid, ctime, rdev: 0, nlink: 1, size: 5 },
      ...{ creationTime: birthtime, lastAccessTime: new Date(1000), lastModifiedTime: new Date(2000) },
      ...{ isRegularFile: true, isDirectory: false, isSymbolicLink: false, isOther: false },
      permissions: new Set(['OWNER_READ', 'OWNER_WRITE', 'GROUP_READ']),
    });
  });

  test('setting them shows in stat', () => {
    const { at, fs } = scene({ f: '' });
    Files.setAttribute(at('f'), 'unix:mode', 0o104755);
    expect(fs.statSync('f').mode).toBe(0o104755);
    const view = Files.getFileAttributeView(at('f'), 'posix');
    view.setPermissions(['OWNER_READ', 'OTHERS_EXECUTE']);
    view.setTimes(new Date(1000), 2000, 3_000_000_000n);
    view.setTimes(null, 4000);
    expect(fs.statSync('f')).toMatchObject({ mode: 0o100401, mtimeMs: 1000, atimeMs: 4000, birthtimeMs: 3000 });
    expect(PosixFilePermissions.toString(view.readAttributes().permissions())).toBe('r-------x');
  });

  test('what was read stays as it was', () => {
    const { at } = scene({ f: 'a' });
    const before = Files.readAttributes(at('f'), PosixFileAttributes);
    Files.setPosixFilePermissions(Files.writeString(at('f'), 'abc'), 'r--------');
    expect([before.size(), before.permissions()]).toEqual([1, PosixFilePermissions.fromString('rw-r--r--')]);
  });

  test('NOFOLLOW_LINKS reads and dates the link itself, which has no mode to set', () => {
    const { at } = scene({ f: '', link: symlink('f') });
    Files.setAttribute(at('link'), 'lastModifiedTime', 7, 'NOFOLLOW_LINKS');
    const own = Files.readAttributes(at('link'), BasicFileAttributes, 'NOFOLLOW_LINKS');
    expect([own.isSymbolicLink(), +own.lastModifiedTime()]).toEqual([true, 7]);
    expect(+Files.getLastModifiedTime(at('link'))).not.toBe(7);
    expect(() => Files.setAttribute(at('link'), 'unix:mode', 0, 'NOFOLLOW_LINKS')).toThrow(/symbolic links/);
  });

  test.each([
    ['size,', 'ok'],
    ['posix:size,owner', 'ok'],
    ['', 'IllegalArgumentException'],
    [':size', 'IllegalArgumentException'],
    ['*,nope', 'IllegalArgumentException'],
    ['basic:owner', 'IllegalArgumentException'],
    ['constructor', 'IllegalArgumentException'],
    ['dos:hidden', 'UnsupportedOperationException'],
    ['user:nope', 'FileSystemException'],
  ])('reading %j gives %s', (attributes, expected) => {
    expect(nameOf(() => Files.readAttributes(scene({ f: '' }).at('f'), attributes))).toBe(expected);
  });

  test.each([
    ['size', 1],
    ['unix:ctime', 1],
    ['lastModifiedTime', new Date(NaN)],
    ['lastModifiedTime', '2020'],
    ['posix:permissions', ['OWNER_FLY']],
    ['unix:uid', -1],
    ['user:a', 'text'],
  ])('%s cannot be set to %p', (name, value) => {
    expect(() => Files.setAttribute(scene({ f: '' }).at('f'), name, value)).toThrow(named('IllegalArgumentException'));
  });
});

describe('owners', () => {
  test('only root gives a file away, and then the permissions follow', () => {
    const { at, disk, fs } = scene({ f: '' });
    const bob = disk.getUserPrincipalLookupService().lookupPrincipalByName('bob');
    expect(() => Files.setOwner(at('f'), bob)).toThrow(named('FileSystemException', { code: 'EPERM' }));
    disk.runAs(0, () => Files.setOwner(at('f'), bob));
    expect([Files.getOwner(at('f')), Files.isWritable(at('f'))]).toEqual([bob, false]);
    disk.runAs(0, () => fs.chownSync('f', 42, 0));
    expect(Object.values(Files.readAttributes(at('f'), 'posix:owner,group')).map(String)).toEqual(['42', 'root']);
  });

  test('on Windows anyone does', () => {
    const path = scene({ f: '' }, Configuration.windows()).at('f');
    expect(Files.getOwner(Files.setOwner(path, 'bob')).getName()).toBe('bob');
  });
});

describe('dos and acl', () => {
  test('on Windows, read-only is the write bit, and posix is absent', () => {
    const { at, fs } = scene({ f: '' }, Configuration.windows());
    const view = Files.getFileAttributeView(at('f'), 'dos');
    view.setReadOnly(true);
    view.setSystem(true);
    expect(() => fs.writeFileSync('f', 'x')).toThrow(/EPERM/);
    fs.chmodSync('f', 0o666);
    const dos = Files.readAttributes(at('f'), DosFileAttributes);
    expect([dos.isReadOnly(), dos.isSystem(), dos.isHidden(), dos.isArchive()]).toEqual([false, true, false, false]);
    expect(Files.getFileAttributeView(at('f'), 'posix')).toBeNull();
    expect(() => Files.getPosixFilePermissions(at('f'))).toThrow(named('UnsupportedOperationException'));
  });

  test('a list is kept from creation on, and handed out as a copy', () => {
    const { at, disk } = scene({}, Configuration.windows());
    const principal = disk.getUserPrincipalLookupService().lookupPrincipalByGroupName('staff');
    const entry = { type: 'DENY', principal, permissions: new Set(['DELETE']), flags: new Set() };
    const view = Files.getFileAttributeView(Files.createFile(at('f'), { name: 'acl:acl', value: [entry] }), 'acl');
    view.getAcl()[0].permissions.clear();
    expect(view.getAcl()).toEqual([entry]);
    view.setAcl([]);
    expect(view.getAcl()).toEqual([]);
  });
});

describe('user', () => {
  test('keeps copies of bytes by name, apart from forks', () => {
    const { at, disk } = scene({ f: '' });
    const view = Files.getFileAttributeView(at('f'), 'user');
    const value = bytes('abc');
    expect(view.write('__proto__', value)).toBe(3);
    value.fill(0);
    view.read('__proto__').fill(0);
    const fork = disk.fork();
    expect([view.list(), view.size('__proto__'), view.read('__proto__', value)]).toEqual([['__proto__'], 3, 3]);
    expect(() => view.read('__proto__', bytes('.'))).toThrow(/no room/);
    view.delete('__proto__');
    expect(() => view.delete('__proto__')).toThrow(named('FileSystemException', { code: 'ENODATA' }));
    expect([value, Files.getAttribute(fork.getPath('f'), 'user:__proto__')]).toEqual([bytes('abc'), bytes('abc')]);
  });

  test("is guarded as the content is, and has Linux's limits", () => {
    const { at, fs } = scene({ f: '' });
    const view = Files.getFileAttributeView(at('f'), 'user');
    expect(() => view.write('a', new Uint8Array(65_537))).toThrow(/65536/);
    expect(() => view.write('a'.repeat(251), bytes(''))).toThrow(/250/);
    fs.chmodSync('f', 0o444);
    expect(() => view.write('a', bytes(''))).toThrow(named('AccessDeniedException'));
  });
});

describe('configuration', () => {
  test('defaults apply to new files, and permissions whatever the umask', () => {
    const configuration = unix()
      .setAttributeViews('unix', 'dos')
      .setDefaultAttributeValue('posix:permissions', 'rw-rw----')
      .setDefaultAttributeValue('owner:owner', 'alice')
      .setDefaultAttributeValue('dos:archive', true)
      .build();
    const { at, fs } = scene({}, configuration);
    const path = Files.writeString(Files.createDirectory(at('d')).resolve('f'), 'x');
    expect([modeOf(at('d')), modeOf(path)]).toEqual([0o770, 0o660]);
    expect([String(Files.getOwner(path)), Files.getAttribute(path, 'dos:archive')]).toEqual(['alice', true]);
    fs.chmodSync('d/f', 0o600);
    expect(modeOf(Files.writeString(path, 'again'))).toBe(0o600);
  });

  test('a view of your own stores, checks, computes and inherits', () => {
    const attributes = {
      stars: { defaultValue: 0, parse: (value) => Math.min(5, Number(value)) },
      note: {},
      score: { compute: (get) => get('review:stars') * get('size') },
    };
    const configuration = unix()
      .addAttributeProvider({ name: 'review', inherits: ['basic'], attributes })
      .build();
    const { at } = scene({ f: 'abc' }, configuration);
    expect(Files.readAttributes(at('f'), 'review:stars,note,size')).toEqual({ stars: 0, note: null, size: 3 });
    Files.getFileAttributeView(at('f'), 'review').setAttribute('stars', '9');
    expect(Files.getAttribute(Files.copy(at('f'), 'g', 'COPY_ATTRIBUTES'), 'review:score')).toBe(15);
    expect(() => Files.setAttribute(at('f'), 'review:score', 1)).toThrow(/read-only/);
    expect(Files.getAttribute(Files.createFile(at('h'), { name: 'review:note', value: 'hi' }), 'review:note')).toBe(
      'hi',
    );
  });

  test('the builder refuses views and defaults that cannot work', () => {
    expect(() => unix().setAttributeViews('nope').build()).toThrow(/An attribute view must be/);
    expect(() => unix().setDefaultAttributeValue('dos:hidden', true).build()).toThrow(/'dos' is off/);
    expect(() => unix().setDefaultAttributeValue('basic:size', 1)).toThrow(named('IllegalArgumentException'));
    expect(() => unix().addAttributeProvider({ name: 'posix', attributes: {} })).toThrow(/no standard view/);
  });
});
