import { Configuration, newFileSystem } from '../../../src';

const NAMES = [...'abcdefghijklmnop'];

function shuffled(seed, names = NAMES) {
  const configuration = Configuration.unix().toBuilder().setDirectoryOrder('shuffled').setSeed(seed).build();
  return newFileSystem(configuration, { files: Object.fromEntries(names.map((name) => [name, ''])) });
}

const listing = (disk) => disk.fs.readdirSync('.');

test('a shuffled listing has every name, in an order that only the seed decides', () => {
  const order = listing(shuffled(1));
  expect(order).not.toEqual(NAMES);
  expect(order.toSorted()).toEqual(NAMES);
  expect(listing(shuffled(1, NAMES.toReversed()))).toEqual(order);
  expect(listing(shuffled(2))).not.toEqual(order);
});

test('opendir has the same order, and a change leaves the other names in theirs', async () => {
  const disk = shuffled(1);
  const [first, ...rest] = listing(disk);
  disk.fs.unlinkSync(first);
  const names = [];
  for await (const entry of disk.fs.opendirSync('.')) names.push(entry.name);
  expect(names).toEqual(rest);
});

test('a few dozen seeds give every order of three names', () => {
  const orders = Array.from({ length: 40 }, (_, seed) => listing(shuffled(seed, ['a', 'b', 'c'])).join(''));
  expect(new Set(orders).size).toBe(6);
});

test('an unknown order is refused', () => {
  expect(() => Configuration.unix().toBuilder().setDirectoryOrder('random')).toThrow("one of 'sorted', 'shuffled'");
});

test('a large directory stays in order through changes and forks', () => {
  const names = new Set(Array.from({ length: 200 }, (_, index) => `f${index * 7}`));
  let disk = newFileSystem(Configuration.unix(), { files: Object.fromEntries([...names].map((name) => [name, ''])) });
  for (let step = 1; step < 600; step++) {
    const name = `f${(step * step * 7) % 1403}`;
    if (step % 5 === 1) disk = disk.fork();
    if (names.delete(name)) disk.fs.unlinkSync(name);
    else disk.fs.writeFileSync(name, String(names.add(name).size));
    if (step % 50 < 10 && step % 3 === 0) expect(disk.fs.readdirSync('.')).toEqual([...names].sort());
  }
});
