// Which of the host's programs Windows has, under what names, and which it can start.
import { Buffer } from 'node:buffer';
import type * as Fs from 'node:fs';
import { realSystem } from '../../backends/host/real-system';
import { Failure } from '../../engine/errors/failure';
import { FileSystem } from '../../engine/file-system/file-system';
import { isLacking } from '../lacking-programs';
import type { View } from '../view';
import { toHostPath, withoutDrive } from './host-paths';

/** Why Windows does not start a program. */
export type Refusal = 'ENOENT' | 'EINVAL' | 'EFTYPE';

type Files = Pick<typeof Fs, 'openSync' | 'readSync' | 'closeSync' | 'statSync' | 'existsSync'>;

export const BATCH_FILE = /\.(?:cmd|bat)[. ]*$/i;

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
  const name = program.replace(/\.exe$/i, '');
  if (isLacking(name)) return 'ENOENT';
  if (!/[\\/]/.test(program)) return isCommandOfPackage(name, directories) ? 'ENOENT' : undefined;
  if (!isScript(view, program, cwd)) return undefined;
  return view.platform.paths.module.extname(program) === '' ? 'ENOENT' : 'EFTYPE';
}

/** Whether `cmd.exe` finds nothing to run by this name or path, though the host would. */
export function isUnknownToShell(view: View, program: string, cwd: string): boolean {
  if (isLacking(program)) return true;
  const { dir, ext } = view.platform.paths.module.parse(program);
  if (dir === '' || ext !== '' || !isScript(view, program, cwd)) return false;
  // `cmd.exe` tries these endings, so it would run a batch file beside the script.
  const hasBatchFile = ['.cmd', '.bat'].some((ending) => isFile(view, program + ending, cwd));
  return !hasBatchFile && !/node_modules[\\/]\.bin$/.test(dir) && !programAt(view, `${program}.cmd`);
}

/**
 * The host's program for a Windows path, such as `/usr/bin/git` for `C:\usr\bin\git.exe`. It must be in Node's own
 * directory or in one of the host's on the `PATH`. The test's own files hide it.
 */
export function programAt(view: View, given: string): string | undefined {
  const { path } = realSystem();
  const [, stem, ending] = /^(.+)\.(exe|cmd)$/i.exec(withoutDrive(given)) ?? [];
  if (stem === undefined) return undefined;
  const { dir, base } = path.parse(stem);
  const searched = [path.dirname(process.execPath), ...(process.env.PATH?.split(';') ?? [])];
  if (!searched.some((each) => each.startsWith('/') && path.resolve(each) === dir)) return undefined;
  // Without Windows's variables the search path has colons, so a program takes all of it for one directory.
  const directories = dir.split(':');
  if (isCommandOfPackage(base, directories) !== (ending!.toLowerCase() === 'cmd')) return undefined;
  return isLacking(base) || isTestsOwn(view, given) ? undefined : findProgram(base, directories);
}

/** Whether it is a package's command, which npm installs on Windows as a `.cmd` file. */
export function isCommandOfPackage(name: string, directories: readonly string[]): boolean {
  if (PACKAGE_MANAGERS.includes(name)) return true;
  const { fs } = realSystem();
  const found = findProgram(name, directories);
  if (found === undefined || name === 'node') return false;
  return (
    found.includes('/node_modules/.bin/') ||
    (fs.realpathSync(found).includes('/node_modules/') && startsAsScript(fs, found))
  );
}

function findProgram(name: string, directories: readonly string[]): string | undefined {
  const { fs, path } = realSystem();
  return directories.map((directory) => path.join(directory, name)).find((each) => fs.existsSync(each));
}

/** Whether the test has the file's directory. An overlay has every real directory, so there it must have the file. */
function isTestsOwn({ fileSystem }: View, file: string): boolean {
  if (!fileSystem) return false;
  const context = fileSystem.inspect();
  const place = fileSystem.memoryIfAny?.store.isOverlay ? file : fileSystem.path.dirname(file);
  return !(context.provider.stat(context.path(place), true) instanceof Failure);
}

function isScript(view: View, program: string, cwd: string): boolean {
  return placesOf(view, program, cwd).some(([fs, path]) => startsAsScript(fs, path));
}

function isFile(view: View, program: string, cwd: string): boolean {
  return placesOf(view, program, cwd).some(([fs, path]) => fs.existsSync(path));
}

/** Where a program that is given by its path may be: among the test's files, or on the real disk. */
function placesOf(view: View, program: string, cwd: string): (readonly [Files, string])[] {
  const { fs, path } = realSystem();
  const real = [fs, path.resolve(toHostPath(view, cwd), toHostPath(view, program))] as const;
  const own = view.fileSystem;
  return own ? [[new FileSystem(own.inspect().provider).fs, own.path.resolve(cwd, program)], real] : [real];
}

function startsAsScript(fs: Files, path: string): boolean {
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
