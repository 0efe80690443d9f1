import assert from 'node:assert';
import { useFileSystem, withFileSystem } from 'heapfs/deno';

const disk = useFileSystem({ files: { a: 'text' } });

Deno.test('the types hold', () => {
  const text: string = withFileSystem({ files: { a: 'text' } }, () => Deno.readTextFileSync('a'));
  assert.strictEqual(disk.fs.readFileSync('a', 'utf8'), text);
  // @ts-expect-error -- There is no such option.
  assert.throws(() => withFileSystem({ file: {} }, () => {}));
});
