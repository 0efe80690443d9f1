import { Configuration, Files, FileSystems, newFileSystem } from '../../src';
import { copyIn, copyOut, mount } from '../../src/entries/host';
import { monitored, restricted, withQuota } from '../../src/entries/provider';
import '../../src/entries/zip';
import { realTree } from './host/real-tree';

/** Each gives an empty directory. */
const PLACES = {
  unix: () => newFileSystem().getPath('/work'),
  windows: () => newFileSystem(Configuration.windows()).getPath('C:\\work'),
  host: () => FileSystems.getDefault().getPath(realTree()),
  overlay() {
    const disk = newFileSystem(Configuration.osX());
    mount(disk, realTree(), '/m');
    return disk.getPath('/m');
  },
  zip: () => FileSystems.newFileSystem(newFileSystem().getPath('a.zip'), { create: true }).getPath('/'),
  wrapped() {
    const real = realTree();
    return monitored(withQuota(restricted(FileSystems.getDefault(), [real]), 10_000_000), () => {}).getPath(real);
  },
};

const bytes = Buffer.alloc(100_000, '\0\xff\r\nabc', 'latin1');

describe.each(Object.keys(PLACES))('on %s', (name) => {
  test('both faces see the same files', async () => {
    const directory = PLACES[name]();
    const { fs } = directory.getFileSystem();
    const [a, b] = [directory.resolve('dir/a'), directory.resolve('dir/b')];
    await fs.promises.mkdir(String(a.getParent()), { recursive: true });
    await new Promise((resolve, reject) =>
      fs.createWriteStream(String(a)).on('close', resolve).on('error', reject).end('one'),
    );
    Files.move(a, b);
    Files.writeString(b, ', two', 'APPEND');
    expect(await fs.promises.readFile(String(b), 'utf8')).toBe('one, two');
    expect(Array.from(Files.walk(directory)).slice(1).map(String)).toEqual([String(b.getParent()), String(b)]);
    expect(() => Files.size(a)).toThrow(expect.objectContaining({ name: 'NoSuchFileException', code: 'ENOENT' }));
    fs.rmSync(String(a.getParent()), { recursive: true });
    expect(Files.exists(b)).toBe(false);
  });

  test('Files.copy and Files.move reach every other provider', () => {
    const source = Files.write(PLACES[name]().resolve('source'), bytes);
    Files.setLastModifiedTime(source, new Date(2_000_000_000_000));
    for (const place of Object.values(PLACES)) {
      const copy = Files.copy(source, place().resolve('copy'), 'COPY_ATTRIBUTES');
      expect(Files.getLastModifiedTime(copy).getTime()).toBe(2_000_000_000_000);
      Files.move(copy, source, 'REPLACE_EXISTING');
      expect([bytes.equals(Files.readAllBytes(source)), Files.exists(copy)]).toEqual([true, false]);
    }
  });

  test('a real tree goes in and comes out', () => {
    const place = PLACES[name]().resolve('tree');
    copyIn(place.getFileSystem(), realTree({ 'dir/a': 'a', empty: null }), place);
    const out = FileSystems.getDefault().getPath(copyOut(place.getFileSystem(), place, realTree()));
    expect([Files.readString(out.resolve('dir/a')), Files.isDirectory(out.resolve('empty'))]).toEqual(['a', true]);
  });
});
