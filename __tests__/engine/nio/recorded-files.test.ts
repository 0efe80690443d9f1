import { Files, IOException, newFileSystem, Path, type FileSystem } from '../../../src';
import { replayRecorded } from './recorded';

interface Step {
  call: string[];
  result?: unknown;
  throws?: string;
}

const TAKES_TWO_PATHS = ['copy', 'move', 'createLink', 'isSameFile'];

function perform(disk: FileSystem, [method, first, ...rest]: string[]): unknown {
  const top = disk.getPath(disk.cwd());
  const path = top.resolve(first);
  const shown = (each: Path) => top.relativize(each).toString();
  if (method === 'toRealPath') return shown(path.toRealPath());
  if (method === 'walk') return [...Files.walk(path)].map(shown).sort();
  if (method === 'list') return [...Files.list(path)].map((each) => String(each.getFileName())).sort();
  const result = Files[method](path, ...(TAKES_TWO_PATHS.includes(method) ? [top.resolve(rest.shift())] : []), ...rest);
  return result instanceof Path ? result.toString() : result;
}

function outcomeOf(disk: FileSystem, { call, result, throws }: Step): Step {
  try {
    const actual = perform(disk, call);
    return { call, result: result === null ? null : actual };
  } catch (error) {
    return { call, throws: throws === 'IOException' && error instanceof IOException ? throws : error.name };
  }
}

replayRecorded<{ steps: Step[] }>('jimfs-files.jsonl', (rows, configuration) => {
  for (const { steps } of rows) {
    const disk = newFileSystem(configuration);
    expect(steps.map((step) => outcomeOf(disk, step))).toEqual(steps);
  }
});
