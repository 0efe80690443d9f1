import { NODE } from '../../../runtime/node-version';
import { checkBoolean, checkFunction, checkObject } from '../arguments/checks';
import { checkPath, givenPath } from '../arguments/path-argument';
import { codedError, invalidType, outOfRange } from '../errors/coded-errors';
import type { CallBody } from '../forms';
import { runTasks } from '../tasks';
import type { CopyOptions } from './copier';
import { LibuvCopier } from './libuv-copier';

const SWITCHES = {
  dereference: false,
  errorOnExist: false,
  force: true,
  preserveTimestamps: false,
  recursive: false,
  verbatimSymlinks: false,
};

export const cp: CallBody = (context, source, destination, optionsArgument) => {
  const { platform, form } = context;
  const options = checkCopyOptions(optionsArgument);
  const spell = (path: string): string =>
    NODE.cpUsesNamespacedPaths ? platform.paths.toNamespacedPath(context.toSystemPath(path)) : path;
  const pair = { from: spell(checkPath(source, platform, 'src')), to: spell(checkPath(destination, platform, 'dest')) };
  const bytes = [source, destination].map((path) => givenPath(path, platform)).find((path) => typeof path !== 'string');
  return () => {
    if (bytes && !(form === 'sync' && NODE.cpSyncIsNative)) throw invalidType('path', 'of type string', bytes);
    return runTasks(context, new LibuvCopier(context, options).start(pair));
  };
};

function checkCopyOptions(value: unknown = {}): CopyOptions {
  // Spread over the defaults, so a switch that is present but undefined is an error, as in Node.
  const options: Record<string, unknown> = { ...SWITCHES, ...checkObject(value, 'options') };
  for (const name of Object.keys(SWITCHES)) checkBoolean(options[name], `options.${name}`);
  const mode = options.mode ?? 0;
  if (typeof mode !== 'number') throw invalidType('mode', 'of type number', mode);
  if (!Number.isInteger(mode)) throw outOfRange('mode', 'an integer', mode);
  if (mode < 0 || mode > 7) throw outOfRange('mode', '>= 0 && <= 7', mode);
  if (options.dereference && options.verbatimSymlinks) {
    const message = 'Option "dereference" cannot be used in combination with option "verbatimSymlinks"';
    throw codedError(TypeError, 'ERR_INCOMPATIBLE_OPTION_PAIR', message);
  }
  if (options.filter !== undefined) checkFunction(options.filter, 'options.filter');
  const onClash = options.force ? 'replace' : options.errorOnExist ? 'refuse' : 'keep';
  // Each field has been checked.
  return { ...options, mode, onClash } as CopyOptions;
}
