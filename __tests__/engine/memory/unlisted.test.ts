import { Configuration, diff, newFileSystem } from '../../../src';

function withUnlisted(files = {}) {
  const disk = newFileSystem(Configuration.unix(), { files });
  disk.addUnlistedDirectories(['/home/alice', '/var/tmp']);
  return disk.fork();
}

describe('an unlisted directory', () => {
  test('can be entered, and shows nowhere', () => {
    const disk = withUnlisted();
    expect(disk.fs.readdirSync('/home/alice')).toEqual([]);
    expect(disk.fs.readdirSync('/')).toEqual(['work']);
    expect(disk.toJSON()).toEqual({ '/work': null });
    expect(diff(newFileSystem(), disk).added).toEqual([]);
  });

  test('shows while something is in it', () => {
    const disk = withUnlisted();
    const start = disk.snapshot();
    disk.fs.writeFileSync('/home/alice/.rc', 'x');
    expect(disk.fs.readdirSync('/')).toEqual(['home', 'work']);
    expect(diff(start, disk).added).toEqual(['/home', '/home/alice', '/home/alice/.rc']);
  });

  test('can be made, and then shows', () => {
    const disk = withUnlisted();
    disk.fs.mkdirSync('/home', 0o700);
    expect(disk.toJSON()).toEqual({ '/home': null, '/work': null });
    expect(disk.fs.statSync('/home').mode & 0o777).toBe(0o700);
  });

  test('does not keep its parent from being removed', () => {
    const disk = withUnlisted({ '/home': null });
    disk.fs.rmdirSync('/home');
    expect(disk.fs.existsSync('/home/alice')).toBe(false);
  });

  test('is saved only if it is the working directory', () => {
    const disk = withUnlisted();
    disk.chdir('/var/tmp');
    const other = newFileSystem();
    other.restore(disk.save());
    expect(other.toJSON()).toEqual({ '/var/tmp': null, '/work': null });
  });

  test('leaves a file in its way as it is', () => {
    expect(withUnlisted({ '/home': 'file' }).toJSON()['/home']).toBe('file');
  });
});
