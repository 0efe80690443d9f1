import { Readable } from 'node:stream';
import fc from 'fast-check';
import { Configuration, Files, symlink } from '../../../src';
import { bytes, named, nameOf, scene, text } from './scene';

describe('open options', () => {
  test.each([
    [[], 'X', 'X'],
    [['WRITE'], 'Xld', 'NoSuchFileException'],
    [['CREATE'], 'Xld', 'X'],
    [['APPEND'], 'oldX', 'NoSuchFileException'],
    [['CREATE', 'APPEND', 'SYNC', 'SPARSE'], 'oldX', 'X'],
    [['TRUNCATE_EXISTING', 'DSYNC'], 'X', 'NoSuchFileException'],
    [['CREATE_NEW', 'CREATE'], 'FileAlreadyExistsException', 'X'],
    [['APPEND', 'TRUNCATE_EXISTING'], 'IllegalArgumentException', 'IllegalArgumentException'],
    [['READ'], 'IllegalArgumentException', 'IllegalArgumentException'],
  ])('writing with %j gives %s for a file that exists, and %s for a new one', (options, ...expected) => {
    const { at } = scene({ old: 'old' });
    const outcomes = [at('old'), at('new')].map((path) => {
      const outcome = nameOf(() => Files.writeString(path, 'X', ...options));
      return outcome === 'ok' ? Files.readString(path) : outcome;
    });
    expect(outcomes).toEqual(expected);
  });

  test('reading ignores the options that create or empty, and refuses those that write', () => {
    const { at } = scene({ f: 'h', link: symlink('f') });
    expect(Files.newInputStream(at('f'), 'CREATE', 'TRUNCATE_EXISTING').read()).toBe(104);
    for (const options of [['WRITE'], ['READ', 'APPEND']]) {
      expect(() => Files.newInputStream(at('f'), ...options)).toThrow(named('UnsupportedOperationException'));
    }
    expect(() => Files.newInputStream(at('link'), 'NOFOLLOW_LINKS')).toThrow(
      named('FileSystemException', { code: 'ELOOP' }),
    );
  });

  test.each([
    ['unix', false],
    ['windows', true],
  ])('DELETE_ON_CLOSE on %s: the name is there while the file is open: %s', (preset, isThere) => {
    const { at } = scene({ f: 'x' }, Configuration[preset]());
    const input = Files.newInputStream(at('f'), 'DELETE_ON_CLOSE');
    expect([Files.exists(at('f')), text(input.readAllBytes())]).toEqual([isThere, 'x']);
    input.close();
    expect(Files.exists(at('f'))).toBe(false);
  });

  test('DELETE_ON_CLOSE on Windows spares another file that has taken the name', () => {
    const { at } = scene({ f: 'doomed' }, Configuration.windows());
    const input = Files.newInputStream(at('f'), 'DELETE_ON_CLOSE');
    Files.move(at('f'), 'moved');
    Files.writeString(at('f'), 'new');
    input.close();
    expect(Files.readString(at('f'))).toBe('new');
  });

  test('a directory fails when it is read, but on Windows when it is opened', () => {
    const input = Files.newInputStream(scene({ d: {} }).at('d'));
    expect(() => input.read()).toThrow('d: Is a directory');
    const { at } = scene({ d: {} }, Configuration.windows());
    for (const open of [Files.newInputStream, Files.newOutputStream]) {
      expect(() => open(at('d'))).toThrow(named('AccessDeniedException'));
    }
  });
});

describe('charsets', () => {
  test.each([
    ['UTF-8', 'é€😀', 'c3a9e282acf09f9880'],
    ['UTF-8', '\ufeff\ufffd', 'efbbbfefbfbd'],
    ['UTF-16', '€', 'feff20ac'],
    ['UTF-16', '', ''],
    ['UTF-16BE', '😀', 'd83dde00'],
    ['utf16le', '\ufeffA', 'fffe4100'],
    ['ISO-8859-1', '\x80ÿ', '80ff'],
    ['ascii', 'A', '41'],
  ])('%s holds %j as %s', (charset, content, hex) => {
    const { at, fs } = scene();
    expect(Files.readString(Files.writeString(at('f'), content, charset), charset)).toBe(content);
    expect(fs.readFileSync('f', 'hex')).toBe(hex);
  });

  test('UTF-16 takes its byte order from a mark, and is big-endian without one', () => {
    for (const f of ['\xff\xfeA\0', '\xfe\xff\0A', '\0A']) {
      expect(Files.readString(scene({ f: bytes(f) }).at('f'), 'UTF-16')).toBe('A');
    }
  });

  test.each([
    ['UTF-8', '\xff'],
    ['UTF-8', 'a\xe2\x82'],
    ['UTF-8', '\xc0\x80'],
    ['UTF-8', '\xed\xa0\x80'],
    ['UTF-16', '\xff\xfeA'],
    ['UTF-16BE', '\xd8\x3d'],
    ['UTF-16LE', '\x00\xdeA\0'],
    ['US-ASCII', '\x80'],
  ])('%s refuses the bytes %j', (charset, content) => {
    const path = scene({ f: bytes(content) }).at('f');
    for (const read of [Files.readString, Files.readAllLines, (...args) => [...Files.lines(...args)]]) {
      expect(() => read(path, charset)).toThrow(named('MalformedInputException'));
    }
  });

  test('text that cannot be written leaves the file as it was', () => {
    const path = scene({ f: 'old' }).at('f');
    expect(() => Files.writeString(path, '€', 'latin1')).toThrow(named('UnmappableCharacterException'));
    expect(() => Files.writeString(path, 'é', 'US-ASCII')).toThrow(named('UnmappableCharacterException'));
    expect(() => Files.writeString(path, 'a\ud800')).toThrow(named('MalformedInputException'));
    expect(() => Files.writeString(path, 'a', 'EBCDIC')).toThrow(named('UnsupportedCharsetException'));
    expect(() => Files.write(path, 'a')).toThrow(/writeString/);
    expect(() => Files.write(path, [1, 2])).toThrow(/Each line must be a string/);
    expect(Files.readString(path)).toBe('old');
  });

  test('text survives being cut anywhere on its way out and in', () => {
    const content = fc.array(fc.constantFrom('a', 'é', '€', '😀', '\r', '\n')).map((parts) => parts.join(''));
    const charset = fc.constantFrom('UTF-8', 'UTF-16', 'UTF-16LE');
    const property = fc.property(content, charset, fc.integer({ min: 1, max: 5 }), (content, charset, short) => {
      const { at, disk } = scene();
      disk.faults.inject({ op: ['read', 'write'], short });
      const writer = Files.newBufferedWriter(at('f'), charset);
      for (const unit of content.split('')) writer.append(unit).flush();
      writer.close();
      expect(Files.readString(at('f'), charset)).toBe(content);
      expect(Files.newBufferedReader(at('f'), charset).read(1000) ?? '').toBe(content);
      expect(Files.lines(at('f'), charset).toArray()).toEqual(Files.readAllLines(at('f'), charset));
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('lines', () => {
  test.each([
    ['', []],
    ['\n', ['']],
    ['a', ['a']],
    ['a\r\rb\r\n\nc\r', ['a', '', 'b', '', 'c']],
  ])('%j has the lines %j', (f, expected) => {
    const path = scene({ f }).at('f');
    expect([Files.readAllLines(path), [...Files.lines(path)]]).toEqual([expected, expected]);
  });

  test("are written with the platform's ending, from any iterable", () => {
    expect(Files.readString(Files.write(scene().at('f'), ['a', 'b']))).toBe('a\nb\n');
    const path = scene({}, Configuration.windows()).at('f');
    expect(text(Files.readAllBytes(Files.write(path, new Set(['é']), 'latin1', 'CREATE_NEW')))).toBe('é\r\n');
  });

  test('are read as they are asked for, and leaving the loop closes the file', () => {
    const oneFile = Configuration.unix().toBuilder().setMaxOpenFiles(1).build();
    const path = scene({ f: bytes(`first\n${'x'.repeat(20_000)}\xff`) }, oneFile).at('f');
    for (let round = 0; round < 2; round++) {
      const [first] = Files.lines(path);
      expect(first).toBe('first');
      expect(() => Files.lines(path).toArray()).toThrow(named('MalformedInputException'));
    }
  });
});

describe('streams', () => {
  test('an input stream', () => {
    const input = Files.newInputStream(scene({ f: 'abcdefgh' }).at('f'));
    const target = bytes('....');
    expect([input.read(), input.read(target, 1, 2), text(target)]).toEqual([97, 2, '.bc.']);
    expect([text(input.readNBytes(2)), input.available(), input.skip(100), input.skip(-2)]).toEqual(['de', 3, 3, -2]);
    expect([input.readNBytes(target), input.read(target), input.read(target, 0, 0)]).toEqual([2, -1, 0]);
    expect(input.readAllBytes()).toEqual(bytes(''));
    expect(() => input.read(target, 3, 2)).toThrow(named('IndexOutOfBoundsException'));
    input.close();
    expect(() => input.read()).toThrow(named('ClosedChannelException'));
  });

  test('an input stream becomes a Node stream', async () => {
    const input = Files.newInputStream(scene({ f: 'abc' }).at('f'));
    expect(text(Buffer.concat(await Readable.from(input).toArray()))).toBe('abc');
  });

  test("bytes are plain arrays that share nothing with the file's", () => {
    const written = bytes('abc');
    const path = Files.write(scene().at('f'), written);
    written.fill(0);
    Files.readAllBytes(path).fill(0);
    expect(Files.readAllBytes(path)).toStrictEqual(bytes('abc'));
    expect(Files.readAllBytes(path).buffer.byteLength).toBe(3);
  });

  test('an output stream writes at once, and a buffered writer when it is flushed', () => {
    const { at } = scene();
    const output = Files.newOutputStream(at('a'));
    output.write(0x141);
    output.write(bytes('abcd'), 1, 2);
    const writer = Files.newBufferedWriter(at('b'));
    writer.write('abcd', 1, 2);
    expect([Files.readString(at('a')), Files.readString(at('b'))]).toEqual(['Abc', '']);
    writer.close();
    writer.close();
    expect(Files.readString(at('b'))).toBe('bc');
    expect(() => writer.write('x')).toThrow(named('ClosedChannelException'));
  });

  test('a reader mixes lines, characters and skips', () => {
    const reader = Files.newBufferedReader(scene({ f: 'one\r\ntwo three' }).at('f'));
    expect([reader.readLine(), reader.read(), reader.skip(3), reader.read(9)]).toEqual(['one', 116, 3, 'three']);
    expect([reader.ready(), reader.read(), reader.read(1), reader.readLine()]).toEqual([false, -1, null, null]);
  });

  test('a reader does not get past malformed bytes', () => {
    const reader = Files.newBufferedReader(scene({ f: bytes(`\xff${'line\n'.repeat(2000)}`) }).at('f'));
    for (let call = 0; call < 3; call++) expect(() => reader.readLine()).toThrow(named('MalformedInputException'));
  });

  test('a writer takes the code units that a reader gives', () => {
    const { at } = scene({ a: 'é😀' });
    const [reader, writer] = [Files.newBufferedReader(at('a')), Files.newBufferedWriter(at('b'))];
    for (let unit = reader.read(); unit !== -1; unit = reader.read()) writer.write(unit);
    writer.close();
    expect(Files.readString(at('b'))).toBe('é😀');
  });

  test('skipNBytes never goes back, and fails at the end', () => {
    const input = Files.newInputStream(scene({ f: 'hello' }).at('f'));
    input.skipNBytes(2);
    input.skipNBytes(-1);
    expect(input.read()).toBe(108);
    expect(() => input.skipNBytes(3)).toThrow(named('EOFException'));
  });

  test('a failing close is reported, but does not hide an earlier failure', () => {
    const { at, disk } = scene();
    disk.faults.inject({ op: 'close', code: 'EIO' });
    const writes = [
      () => Files.writeString(at('f'), 'x'),
      () => Files.write(at('f'), ['x']),
      () => Files.newOutputStream(at('f')).close(),
      () => Files.newByteChannel(at('f'), 'WRITE').close(),
      () => Files.copy(bytes('x'), at('g')),
    ];
    for (const write of writes)
      expect(write).toThrow(named('FileSystemException', { code: 'EIO', reason: 'Input/output error' }));
    disk.faults.inject({ op: 'write', code: 'ENOSPC' });
    expect(writes[0]).toThrow(named('FileSystemException', { code: 'ENOSPC' }));
  });

  test('a file too large for one array or string is refused before it is read', () => {
    const { at, fs } = scene({ f: '' });
    fs.truncateSync('f', 2 ** 31);
    for (const read of [Files.readAllBytes, Files.readString]) expect(() => read(at('f'))).toThrow(/Read it in parts/);
  });
});
