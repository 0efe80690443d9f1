import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { errorOf, outcomeOf } from '../../support/outcome';

onMemoryAndDisk('a blob gives the file’s bytes in every way, also as part of another', async (fs) => {
  fs.writeFileSync('file', 'content');
  const blob = await fs.openAsBlob('file', { type: 'Text/Plain' });
  expect([blob instanceof Blob, blob.size, blob.type]).toEqual([true, 7, 'Text/Plain']);
  const texts = [
    await blob.text(),
    Buffer.from(await blob.arrayBuffer()).toString(),
    Buffer.from(await blob.bytes()).toString(),
    await new Response(blob.stream()).text(),
    await new File([blob], 'name').text(),
    `con${await blob.slice(3).text()}`,
  ];
  expect(texts).toEqual(Array(6).fill('content'));
});

onMemoryAndDisk('a blob cannot be read once its file has changed or gone', async (fs) => {
  for (const change of [() => fs.appendFileSync('file', 'more'), () => fs.unlinkSync('file')]) {
    fs.writeFileSync('file', 'content');
    const blob = await fs.openAsBlob('file');
    change();
    for (const read of [() => blob.text(), () => blob.slice(1).arrayBuffer(), () => blob.stream().getReader().read()]) {
      const { name, message } = await errorOf(read);
      expect([name, message]).toEqual(['NotReadableError', 'The blob could not be read']);
    }
  }
});

sameAsDisk('what cannot be a blob is refused', async (fs) => {
  fs.writeFileSync('locked', 'content', { mode: 0 });
  const locked = await fs.openAsBlob('locked');
  const cases = [['missing'], [5], ['locked', null], ['locked', { type: 5 }]];
  const outcomes = await Promise.all(cases.map((args) => outcomeOf(() => fs.openAsBlob(...args))));
  return [outcomes, locked.size, (await errorOf(() => locked.text())).name];
});
