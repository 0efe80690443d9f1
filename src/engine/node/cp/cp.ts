import { checkPath, givenPath } from '../arguments/path-argument';
import type { Context } from '../context';
import { invalidType } from '../errors/coded-errors';
import { drive, type CallBody, type Steps } from '../forms';
import { NODE_MAJOR } from '../../../runtime/node-version';
import { checkCopyOptions } from './copy-options';
import { TreeCopy } from './tree-copy';

interface PathArgument {
  readonly text: string;
  /** What the filter sees. */
  readonly shown: string | Buffer;
}

export const cp: CallBody = (context, source, destination, optionsArgument) => {
  const options = checkCopyOptions(optionsArgument);
  const from = checkEnd(context, source, 'src');
  const to = checkEnd(context, destination, 'dest');
  // Node's callback form calls its promise form.
  const inner = context.form === 'callback' ? context.state.promise : context;
  return () => drive(inner, copy(inner, new TreeCopy(inner, options), from, to));
};

function* copy(context: Context, treeCopy: TreeCopy, from: PathArgument, to: PathArgument): Steps<void> {
  if (!(yield* treeCopy.admits(from.shown, to.shown))) return;
  // Node's JavaScript passes the paths to `node:path`, which takes no bytes.
  const bytes = [from.shown, to.shown].find((path) => typeof path !== 'string');
  if (bytes && (context.form !== 'sync' || NODE_MAJOR < 22)) throw invalidType('path', 'of type string', bytes);
  yield* treeCopy.run({ from: from.text, to: to.text });
}

/** Node 20 works with the prefixed form of a Windows path. */
function checkEnd(context: Context, value: unknown, name: string): PathArgument {
  const { platform } = context;
  const path = checkPath(value, platform, name);
  const text = NODE_MAJOR < 22 ? platform.paths.toNamespacedPath(context.toSystemPath(path)) : path;
  const given = givenPath(value, platform);
  return { text, shown: typeof given === 'string' ? text : given };
}
