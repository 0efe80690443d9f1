// Which programs Windows can start, and what stands for each on the host.
import { Buffer } from 'node:buffer';
import type * as Fs from 'node:fs';
import { realSystem } from '../../backends/host/real-system';
import { FileSystem } from '../../engine/file-system/file-system';
import type { View } from '../view';
import { tokensOf, type Variables } from './command-line';

/** Why Windows does not start a program. */
export type Refusal = 'ENOENT' | 'EINVAL' | 'EFTYPE';

export const COMMAND_PROMPT = /(?:^|[\\/])cmd(?:\.exe)?$/i;

const HOST_SHELL = '/bin/sh';
const BATCH_FILE = /\.(?:cmd|bat)[. ]*$/i;
const PROGRAM_ENDING = /\.(?:cmd|bat|exe|com)$/i;
const DRIVE = /^[a-z]:/i;
/** On Windows these are `.cmd` files, wherever the host has them. */
const PACKAGE_MANAGERS = ['npm', 'npx', 'yarn', 'corepack'];

/**
 * Without a shell, Windows starts only `.exe` and `.com` files.
 * @param directories Those of the host's `PATH`.
 */
export function refusalOf(
  view: View,
  program: string,
  cwd: string,
  directories: readonly string[],
): Refusal | undefined {
  if (BATCH_FILE.test(program)) return 'EINVAL';
  if (!/[\\/]/.test(program)) return isCommandOfPackage(program, directories) ? 'ENOENT' : undefined;
  const { fs, path } = realSystem();
  const own = view.fileSystem;
  const isScript =
    (own && startsAsScript(new FileSystem(own.inspect().provider).fs, own.path.resolve(cwd, program))) ||
    startsAsScript(fs, path.resolve(toHostPath(view, cwd), toHostPath(view, program)));
  if (!isScript) return undefined;
  return view.platform.paths.module.extname(program) === '' ? 'ENOENT' : 'EFTYPE';
}

/** The words that do on the host what these do on Windows, without a shell. */
export function toHostWords(
  view: View,
  [program = '', ...args]: readonly string[],
  isVerbatim: boolean,
  variables: Variables,
): string[] {
  const start = COMMAND_PROMPT.test(program) ? args.findIndex((word) => /^[/-]c$/i.test(word)) : -1;
  if (start < 0) return [program.replace(/\.exe$/i, ''), ...args].map((word) => toHostArgument(view, word));

  const given = args.slice(start + 1);
  // Node gives `-c` and a whole line to what `shell` names.
  const isLine = isVerbatim || given.length === 1;
  const line = given
    .map((word) => (isLine || !/[\s"]|^$/.test(word) ? word : JSON.stringify(word).replace(/\\\\/g, '\\')))
    .join(' ');
  const losesQuotes = args.slice(0, start).some((word) => /^\/s$/i.test(word));
  const tokens = tokensOf(losesQuotes ? line.replace(/^"(.*)"$/s, '$1') : line, variables);
  const words = tokens.map(({ text, isOperator }, index) => {
    const isProgram =
      !isOperator && (index === 0 || (tokens[index - 1]!.isOperator && /^[&|]/.test(tokens[index - 1]!.text)));
    return isProgram ? toHostProgram(view, text) : toHostArgument(view, text);
  });
  if (words.length > 0 && !tokens.some((token) => token.isOperator)) return words;
  const inShell = (word: string, index: number): string =>
    tokens[index]!.isOperator ? word.replace(/^&$/, ';') : `'${word.replaceAll("'", `'\\''`)}'`;
  return [HOST_SHELL, '-c', words.map(inShell).join(' ')];
}

/** A command for the host's shell, in which only the first program is read as on Windows. */
export function toHostCommand(view: View, command: string): string {
  const [whole = '', quoted, bare] = /^\s*(?:"([^"]*)"|([^\s"'&|<>;()$`]+)(?=\s|$))/.exec(command) ?? [];
  const program = quoted ?? bare ?? '';
  // `cmd.exe` takes a slash for the start of an option.
  const [, mistaken] = (view.fileSystem && /^([\w.@-]+)\//.exec(bare ?? '')) || [];
  if (mistaken) return `echo "'${mistaken}' is not recognized as an internal or external command," >&2; exit 1`;
  const ofHost = toHostProgram(view, program);
  return ofHost === program ? command : `'${ofHost.replaceAll("'", `'\\''`)}'${command.slice(whole.length)}`;
}

/** A path of a file that is only in memory stays as it is. */
export function toHostPath(view: View, path: string): string {
  if (!view.fileSystem) return view.mapping.toHost(path);
  const plain = path.replace(DRIVE, '').replaceAll('\\', '/');
  const isReal = view.fileSystem.memoryIfAny?.store.isOverlay && realSystem().fs.existsSync(plain);
  return isReal || !DRIVE.test(path) ? plain : path;
}

/** Only a word that starts with a drive is surely a path. */
export function toHostArgument(view: View, word: string): string {
  return /^[a-z]:[\\/]/i.test(word) ? toHostPath(view, word) : word;
}

function toHostProgram(view: View, program: string): string {
  return toHostPath(view, program.replace(PROGRAM_ENDING, ''));
}

/** Whether it is a package's command, which npm installs on Windows as a `.cmd` file. */
function isCommandOfPackage(name: string, directories: readonly string[]): boolean {
  if (PACKAGE_MANAGERS.includes(name)) return true;
  const { fs, path } = realSystem();
  const found = directories.map((directory) => path.join(directory, name)).find((each) => fs.existsSync(each));
  if (found === undefined || name === 'node') return false;
  return (
    found.includes('/node_modules/.bin/') ||
    (fs.realpathSync(found).includes('/node_modules/') && startsAsScript(fs, found))
  );
}

function startsAsScript(
  fs: Pick<typeof Fs, 'openSync' | 'readSync' | 'closeSync' | 'statSync'>,
  path: string,
): boolean {
  const start = Buffer.alloc(2);
  try {
    if (!fs.statSync(path).isFile()) return false;
    const descriptor = fs.openSync(path, 'r');
    fs.readSync(descriptor, start);
    fs.closeSync(descriptor);
  } catch {
    // The host will say what is wrong with it.
  }
  return start.toString() === '#!';
}
