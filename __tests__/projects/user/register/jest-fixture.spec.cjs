const fs = require('node:fs');
const { disk } = require('heapfs/register');
const { useFileSystem } = require('heapfs/jest');

const log = fs.openSync('opened-at-load.log', 'w');

describe('useFileSystem inside it', () => {
  const own = useFileSystem({ files: { a: '' } });
  test('gives the test its own files, and a descriptor from load time stays open', () => {
    fs.writeSync(log, 'line');
    expect([...fs.readdirSync('.')]).toEqual(['a']);
    expect(own).toMatchInlineSnapshot(`
/
└─ work/
   └─ a
`);
  });
});

describe('outside that block', () =>
  test('disk has the changes', () => expect(disk).toHaveFile('opened-at-load.log', 'line')));
