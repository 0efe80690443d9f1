/* global Deno */
import { useFileSystem } from 'heapfs/deno';

useFileSystem({ files: { 'shown.txt': '' }, printTree: true, failOnLeaks: true });
try {
  Deno.writeTextFileSync(`${process.env.HEAPFS_CANARY}/early`, '');
} catch (error) {
  console.log(error.message);
}
Deno.test('fails', () => Deno.readTextFile('absent'));
Deno.test('leaks', () => void Deno.openSync('shown.txt'));
Deno.test('warns', () => void new Deno.Command('true').outputSync());
Deno.test('is too late', () => void useFileSystem());
