import { Failure } from '../../engine/errors/failure';
import type { ChangeEvent, Subscription } from '../../engine/provider/provider';
import { listOnHost, statOnHost, toHostPath } from './host-entries';
import { attempt } from './host-failure';
import { realSystem } from './real-system';

/** Events come later than the change. Node's `rename` says only that a name came or went, so the names are tracked. */
export function watchOnHost(
  top: string,
  recursive: boolean,
  listener: (event: ChangeEvent) => void,
): Subscription | Failure {
  const { fs, path } = realSystem();
  const entries = listOnHost(top);
  const names = new Set(entries instanceof Failure ? [] : entries.map(({ name }) => name));

  const ofEntry = (isRename: boolean, name: string): ChangeEvent => {
    const found = statOnHost(path.join(top, name), false);
    const isDirectory = !(found instanceof Failure) && found.kind === 'directory';
    if (!isRename) return { type: 'modified', name, isDirectory };
    const wasThere = names.has(name);
    const isTracked = !name.includes(path.sep);
    if (found instanceof Failure && (wasThere || !isTracked)) {
      names.delete(name);
      return { type: 'deleted', name, isDirectory };
    }
    names.add(name);
    return { type: wasThere && isDirectory ? 'attributes' : 'created', name, isDirectory };
  };

  const toEvent = (isRename: boolean, name: string): ChangeEvent => {
    const isDirectory = entries !== Failure.notDirectory;
    const isOwnName = name === path.basename(top) && !names.has(name);
    const isSelf = !isDirectory || name === '' || (isOwnName && isMissing(path.join(top, name)));
    if (!isSelf) return ofEntry(isRename, name);
    const change = isDirectory ? 'attributes' : 'modified';
    const isGone = isRename && (!isDirectory || isMissing(top));
    return { type: isGone ? 'deleted' : change, name: undefined, isDirectory };
  };

  return attempt(() => {
    const watcher = fs.watch(toHostPath(top), { recursive }, (type, name) =>
      listener(toEvent(type === 'rename', name ?? '')),
    );
    // Windows reports the removal of a watched directory as an error, and stops.
    return watcher.on('error', () => listener({ type: 'deleted', name: undefined, isDirectory: true }));
  });
}

function isMissing(path: string): boolean {
  return statOnHost(path, false) instanceof Failure;
}
