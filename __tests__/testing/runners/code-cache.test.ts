import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Prints what the chunk gives, and whether V8 took cached code for it. */
const PROGRAM = `
  const cache = require('./node_modules/heapfs/dist/code-cache.js');
  if (!cache.isAvailable) return console.log('off');
  const { script } = cache.compile('./chunk.js', (source) => source);
  console.log(script.runInThisContext(), script.cachedDataRejected === false ? 'cached' : 'compiled');
  cache.save();`;

(process.platform === 'win32' ? describe.skip : describe)('the code cache', () => {
  let project: string;
  const at = (file: string): string => path.join(project, 'node_modules', file);
  const writeChunk = (word: string): void => fs.writeFileSync(at('heapfs/dist/chunk.js'), `(() => '${word}')()`);
  const cacheFiles = (): string[] => fs.readdirSync(at('.cache/heapfs')).map((name) => at(`.cache/heapfs/${name}`));
  const run = (flags: string[] = [], env = {}): string =>
    execFileSync(process.execPath, [...flags, 'program.cjs'], { cwd: project, env, encoding: 'utf8' }).trim();

  beforeEach(() => {
    project = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-cache-'));
    fs.mkdirSync(at('heapfs/dist'), { recursive: true });
    fs.copyFileSync(path.join(__dirname, '../../../scripts/code-cache.cjs'), at('heapfs/dist/code-cache.js'));
    fs.writeFileSync(path.join(project, 'program.cjs'), PROGRAM);
    writeChunk('old');
  });
  afterEach(() => fs.rmSync(project, { recursive: true }));

  test('serves the next process', () => {
    expect([run(), run()]).toEqual(['old compiled', 'old cached']);
  });

  test('is renewed for a changed source of the same length', () => {
    run();
    writeChunk('new');
    expect([run(), run()]).toEqual(['new compiled', 'new cached']);
  });

  test('gives stacks the new path of a project that has moved', () => {
    fs.writeFileSync(at('heapfs/dist/chunk.js'), '(() => new Error().stack)()');
    run();
    fs.renameSync(project, (project += '-moved'));
    expect(run().split('\n')[1]).toContain(at('heapfs/dist/chunk.js'));
  });

  test('is renewed for other flags of V8', () => {
    run();
    expect([run(['--no-lazy']), run(['--no-lazy'])]).toEqual(['old compiled', 'old cached']);
  });

  test.each([
    ['a changed byte', (bytes: Buffer) => bytes.map((byte, index) => (index === bytes.length - 50 ? ~byte : byte))],
    ['a lost end', (bytes: Buffer) => bytes.subarray(0, -7)],
  ])('is renewed after %s', (_, damage) => {
    run();
    for (const file of cacheFiles()) fs.writeFileSync(file, damage(fs.readFileSync(file)));
    expect([run(), run()]).toEqual(['old compiled', 'old cached']);
  });

  test('does not use a file that others can write', () => {
    run();
    for (const file of cacheFiles()) fs.chmodSync(file, 0o666);
    expect(run()).toBe('old compiled');
  });

  test('writes nothing into a folder that others can write', () => {
    fs.mkdirSync(at('.cache/heapfs'), { recursive: true });
    fs.chmodSync(at('.cache/heapfs'), 0o777);
    run();
    expect(cacheFiles()).toEqual([]);
  });

  test('does without a folder that cannot be made', () => {
    fs.writeFileSync(at('.cache'), '');
    expect(run()).toBe('old compiled');
  });

  test('obeys NODE_DISABLE_COMPILE_CACHE', () => {
    expect(run([], { NODE_DISABLE_COMPILE_CACHE: '1' })).toBe('off');
  });
});
