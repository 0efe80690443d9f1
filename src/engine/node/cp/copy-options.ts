import { checkBoolean, checkFunction, checkInteger, checkObject } from '../arguments/checks';
import { codedError, invalidType, outOfRange } from '../errors/coded-errors';

export interface CopyOptions {
  readonly dereference: boolean;
  readonly errorOnExist: boolean;
  readonly force: boolean;
  readonly preserveTimestamps: boolean;
  readonly recursive: boolean;
  readonly verbatimSymlinks: boolean;
  /** For `copyFile`. */
  readonly mode: number;
  readonly filter: ((source: string | Buffer, destination: string | Buffer) => unknown) | undefined;
}

const SWITCHES = {
  dereference: false,
  errorOnExist: false,
  force: true,
  preserveTimestamps: false,
  recursive: false,
  verbatimSymlinks: false,
};

export function checkCopyOptions(value: unknown = {}): CopyOptions {
  // Spread over the defaults, so an option that is present but undefined is an error, as in Node.
  const given: Record<string, unknown> = { ...SWITCHES, ...checkObject(value, 'options') };
  for (const name of Object.keys(SWITCHES)) checkBoolean(given[name], `options.${name}`);
  given.mode = checkCopyMode(given.mode ?? 0);
  if (given.dereference && given.verbatimSymlinks) {
    const message = 'Option "dereference" cannot be used in combination with option "verbatimSymlinks"';
    throw codedError(TypeError, 'ERR_INCOMPATIBLE_OPTION_PAIR', message);
  }
  if (given.filter !== undefined) checkFunction(given.filter, 'options.filter');
  // Each field has just been checked.
  return given as unknown as CopyOptions;
}

function checkCopyMode(mode: unknown): number {
  if (typeof mode !== 'number') throw invalidType('mode', 'of type number', mode);
  if (mode < 0 || mode > 7) throw outOfRange('mode', '>= 0 && <= 7', mode);
  return checkInteger(mode, 'mode');
}
