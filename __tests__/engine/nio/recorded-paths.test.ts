import { newFileSystem, Path, type FileSystem } from '../../../src';
import { replayRecorded } from './recorded';

interface Row {
  path: string;
  method: string;
  args: unknown[];
  result?: unknown;
  throws?: string;
}

function outcomeOf(disk: FileSystem, { path, method, args }: Row): Pick<Row, 'result' | 'throws'> {
  try {
    const subject = disk.getPath(path);
    if (method === 'matches') return { result: disk.getPathMatcher(String(args[0])).matches(subject) };
    const paths = args.map((arg) => (typeof arg === 'string' ? disk.getPath(arg) : arg));
    const result = Reflect.apply(Reflect.get(subject, method), subject, paths);
    return { result: result instanceof Path ? result.toString() : result };
  } catch (error) {
    return { throws: (error as Error).name };
  }
}

replayRecorded<Row>('jimfs-paths.jsonl', (rows, configuration) => {
  const disk = newFileSystem(configuration);
  const disagreements = rows
    .map((row) => ({ ...row, got: outcomeOf(disk, row) }))
    .filter(({ got, result, throws }) => got.result !== result || got.throws !== throws);
  expect(disagreements).toEqual([]);
});
