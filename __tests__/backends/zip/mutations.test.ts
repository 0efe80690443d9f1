import { Random } from '../../../src/engine/config/random';
import { ZipException } from '../../../src/entries/zip';
import { archive, extraField, fields, shelf } from './archives';

const ROUNDS = Number(process.env.ZIP_MUTATIONS ?? 400);

const ENTRIES = [
  { name: 'a.txt', content: 'alpha '.repeat(20), extra: extraField(0x5455, fields([1, 1], [4, 1e9])) },
  { name: 'd/', method: 0, madeBy: 0x314, attributes: 0o40755 * 2 ** 16 },
  { name: 'd/ü', content: 'beta', method: 0, flags: 0x808, comment: 'note' },
  { name: 'e/f/g', content: 'gamma', extra: extraField(0x0a, fields([4, 0], [2, 1], [2, 24]), Buffer.alloc(24, 1)) },
];
const CONTENTS = ENTRIES.map(({ content = '' }) => content);

function mutate(bytes: Buffer, random: Random) {
  const at = random.below(bytes.length);
  const end = Math.min(bytes.length, at + 1 + random.below(8));
  const mutations = [
    () => Buffer.from(bytes).fill(bytes[at] ^ (1 << random.below(8)), at, at + 1),
    () => Buffer.from(bytes).fill(random.below(256), at, end),
    () => Buffer.from(bytes).fill(0xff, at, end),
    () => Buffer.from(bytes).fill(0, at, end),
    () => Buffer.from(bytes).fill(bytes.subarray(random.below(bytes.length)), at, end),
    () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)]),
    () => Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)]),
    () => bytes.subarray(0, end),
  ];
  return mutations[random.below(mutations.length)]();
}

/** Each file's content, or why it has none. Wrong content is never an outcome. */
function readAll({ fs }) {
  const files = fs.readdirSync('/', { recursive: true }).filter((path) => fs.statSync(path).isFile());
  return files.map((path) => {
    let outcome;
    try {
      outcome = fs.readFileSync(path, 'utf8');
    } catch (error) {
      if (error.code === 'EIO' && /entry|method/.test(error.message)) return [path, 'refused'];
      throw error;
    }
    if (!CONTENTS.includes(outcome)) throw new Error(`${path} was read as ${JSON.stringify(outcome)}`);
    return [path, outcome];
  });
}

function survive(bytes) {
  const { use, bytes: present } = shelf(bytes);
  let before;
  try {
    use((zip) => {
      before = readAll(zip);
      zip.fs.writeFileSync('~new', '');
    });
  } catch (error) {
    if (!(error instanceof ZipException)) throw error;
    expect(present().equals(bytes)).toBe(true);
    return before ? 'not written' : 'not opened';
  }
  expect(Object.fromEntries(use(readAll))).toEqual({ ...Object.fromEntries(before), '~new': '' });
  return before.some(([, outcome]) => outcome === 'refused') ? 'entry refused' : 'whole';
}

test.each([
  ['plain', archive(ENTRIES, { comment: 'end' })],
  ['ZIP64', Buffer.concat([Buffer.from('stub'), archive(ENTRIES, { zip64: true })])],
])('a mutated archive (%s) is read and rewritten rightly, or gives a clean error', (_, original) => {
  const outcomes = new Set();
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = Random.fromSeed(seed);
    let bytes: Buffer = original;
    for (let count = 1 + random.below(2); count > 0 && bytes.length > 1; count--) bytes = mutate(bytes, random);
    try {
      outcomes.add(survive(bytes));
    } catch (cause) {
      throw new Error(`Seed ${seed}: ${cause}`, { cause });
    }
  }
  expect([...outcomes].sort()).toEqual(['entry refused', 'not opened', 'not written', 'whole']);
});
