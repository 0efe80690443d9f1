import { pathToFileURL } from 'node:url';
import { isUntouched } from '../../backends/host/overlay';
import { realSystem } from '../../backends/host/real-system';
import { quote } from '../../engine/errors/illegal-argument';
import { findCaller } from '../callers';
import { isProjectPath } from '../project-paths';
import { takers, type Target } from '../target';
import { atStart, TWIN_VARIABLE } from './at-start';
import { possiblePaths, type Launch } from './launch';
import { firstDifference, isNewInMemoryDirectory } from './outside-paths';
import { find } from './twin/entries';
import { isLent } from './twin/lending';
import { namesBelow, realTemporaryDirectory } from './twin/places';
import type { Twin } from './twin/twin';

/** An absolute path by itself, or inside a command, an option, a list or a URL. */
const ABSOLUTE_PATH = /(?<=^|[\s"'`=;:|&<>(),]|file:\/\/)(?:[A-Za-z]:\\|\/(?!\/))[^\s"'`=;:|&<>(),\0]*/g;
/** One with a space in it, which must be a whole argument or in quotes. */
const PATH_WITH_SPACE = /(?<=^|["'])(?:[A-Za-z]:\\|\/)[^"'\s\0]* [^"'\0]*/g;
const PRELOAD = /^(--import|--require|-r|--loader|--experimental-loader)(?:=(.*))?$/;
const TEMPORARY_VARIABLES = ['TMPDIR', 'TMP', 'TEMP'];
/** Programs find these below the home directory when they are not set. */
const BELOW_HOME = /^XDG_(?:CONFIG|CACHE|DATA|STATE)_HOME$/;

/** Works out how a child must start to find the test's files in the twin, and what it will miss even so. */
export class LaunchInTwin {
  readonly launch: Launch;
  /** The child's working directory, if that is outside the twin. */
  readonly realDirectory: string | undefined;
  readonly #target: Target;
  readonly #twin: Twin;
  readonly #given: Launch;
  /** The child's working directory, as the test knows it. */
  readonly #directory: string;

  constructor(target: Target, twin: Twin, given: Launch) {
    this.#target = target;
    this.#twin = twin;
    this.#given = given;
    const { cwd: asked = '.' } = given;
    this.#directory = isLent(asked) || this.#isOnlyOnDisk(asked) ? asked : twin.resolve(asked);
    this.#pairFolders();
    const inTwin = isLent(this.#directory) ? this.#directory : this.#realPathOf(this.#directory);
    // A process whose working directory has been removed can still start children.
    const isRemoved = inTwin && given.cwd === undefined && !this.#isInMemory(this.#directory);
    const cwd = isRemoved ? twin.root : (inTwin ?? this.#directory);
    this.realDirectory = inTwin ? undefined : cwd;
    const words = given.words.map((word) => this.#translate(word));
    const env = this.#environment(cwd);
    const keepsPreloads = cwd === realSystem().cwd();
    if (!keepsPreloads && env.NODE_OPTIONS)
      env.NODE_OPTIONS = withResolvedPreloads(env.NODE_OPTIONS.split(' '), true).join(' ');
    this.launch = { ...given, cwd, env, words: keepsPreloads ? words : withResolvedPreloads(words, false) };
  }

  /** Sentences on the first thing that the child will not see as the test does. */
  obstacle(): string | undefined {
    const [target, twin, directory] = [this.#target, this.#twin, this.#directory];
    const remedy = target.reach.overlay
      ? 'Only the temporary and home directories follow under an overlay, so keep the child’s files in os.tmpdir().'
      : 'Only the working, home and temporary directories follow, so keep the child’s files in one of those.';
    const inDirectory = this.realDirectory && firstDifference(target, twin, directory);
    if (inDirectory) {
      const where = inDirectory === directory ? 'which' : `and ${quote(inDirectory)}`;
      return `It starts in ${quote(directory)}, ${where} is different in memory. ${remedy}`;
    }
    const changed = Object.keys(this.#given.env).filter((name) => this.#given.env[name] !== atStart.variables[name]);
    const words = possiblePaths([...this.launch.words, ...changed.map((name) => String(this.launch.env[name]))]);
    const links = twin.pairings.flatMap((pairing) => [...pairing.links]);
    const missed = [...words, ...links].find((path) => this.#misses(path));
    if (missed === undefined) return undefined;
    return `${quote(missed)} leads to ${quote(twin.resolve(directory, missed))}, which is not the same in memory. ${remedy}`;
  }

  #misses(given: string): boolean {
    const [target, twin] = [this.#target, this.#twin];
    const isAbsolute = realSystem().path.isAbsolute(given);
    if (isLent(isAbsolute ? given : this.#directory)) return false;
    const path = twin.resolve(this.#directory, given);
    // Such as a `/` in a script.
    if (namesBelow(path, twin.root) || namesBelow(twin.root, path) || this.#realPathOf(path)) return false;
    const isInMovedFolder = this.launch.cwd !== this.#directory;
    if (!isAbsolute && isInMovedFolder) return this.#isInMemory(path);
    if (twin.locate(path)) return target.reach.overlay && !isUntouched(target.fileSystem, path);
    return Boolean(firstDifference(target, twin, path)) || (isAbsolute && isNewInMemoryDirectory(target, twin, path));
  }

  /** Gives the twin a copy of each folder of the test that has a path outside it. */
  #pairFolders(): void {
    const { fileSystem, directories, reach } = this.#target;
    const { fs, path } = realSystem();
    const twin = this.#twin;
    const pair = (folder: string, isPartial: boolean, startsWith: string[] = []): void => {
      const outer = twin.locate(folder)?.pairing;
      const isPaired = outer && (outer.folder === folder || !outer.options.isPartial);
      if (isPaired || reach.passThrough?.covers(folder) || !this.#isInMemory(folder)) return;
      if (!isPartial && namesBelow(folder, twin.root)) return;
      const includes = (each: string): boolean => !isPartial || isProjectPath(folder) || !isProjectPath(each);
      twin.pair(folder, { includes, isPartial, startsWith, isForChildren: true });
    };
    const isOverReal = (folder: string): boolean => reach.overlay && fs.existsSync(folder);
    const home = twin.resolve(directories.home);
    // A real home is too large to copy, but without these settings git would not commit.
    pair(home, isOverReal(home), ['.gitconfig']);
    // A module may have remembered it as it loaded.
    if (reach.overlay) pair(realTemporaryDirectory(), true);

    for (const folder of [directories.working, fileSystem.cwd(), ...(reach.overlay ? [this.#directory] : [])]) {
      let top = twin.resolve(folder);
      if (isLent(folder) || twin.locate(top) || isOverReal(top)) continue;
      while (!fs.existsSync(path.dirname(top))) top = path.dirname(top);
      pair(top, false);
    }
  }

  /** Where the child finds the test's file, if that is not on the real disk at the same path. */
  #realPathOf(path: string): string | undefined {
    const { pairing, realPath } = this.#twin.locate(path) ?? {};
    if (!pairing || namesBelow(this.#twin.root, path) || path === pairing.folder) return realPath;
    const { fs } = realSystem();
    if (!fs.existsSync(path)) return realPath;
    if (!pairing.options.isPartial) return this.#isInMemory(path) ? realPath : undefined;
    return fs.statSync(path).isDirectory() || isUntouched(this.#target.fileSystem, path) ? undefined : realPath;
  }

  #translate(text: string): string {
    const host = realSystem().path;
    const translated = (path: string): string | undefined => {
      if (isLent(path) || namesBelow(this.#twin.root, path)) return undefined;
      if (this.#target.reach.passThrough?.covers(host.resolve(path))) return undefined;
      if (this.#isOnlyOnDisk(path)) return undefined;
      // The rest stays as it is spelt, since the child may want a link itself.
      for (const { index } of `${path}${host.sep}`.matchAll(/(?<=[^\\/])[\\/]/g)) {
        const start = this.#twin.resolve(path.slice(0, index));
        const found = this.#twin.locate(start);
        if (found && this.#realPathOf(host.join(start, path.slice(index)))) return found.realPath + path.slice(index);
      }
      return undefined;
    };
    return [ABSOLUTE_PATH, PATH_WITH_SPACE].reduce(
      (result, pattern) => result.replace(pattern, (path) => translated(path) ?? path),
      text,
    );
  }

  #environment(cwd: string): Record<string, string | undefined> {
    const { path, platform } = realSystem();
    const { directories } = this.#target;
    const twin = this.#twin;
    const home = twin.locate(twin.resolve(directories.home))?.realPath;
    const env: Record<string, string | undefined> = {};
    for (const name in this.#given.env) {
      const value = this.#given.env[name];
      if (value !== atStart.variables[name]) env[name] = typeof value === 'string' ? this.#translate(value) : value;
      else if (TEMPORARY_VARIABLES.includes(name)) env[name] = directories.temporary;
      else if (!(home && (name === 'HOME' || name === 'USERPROFILE' || BELOW_HOME.test(name)))) env[name] = value;
    }
    const isWindows = platform === 'win32';
    if (home) env[isWindows ? 'USERPROFILE' : 'HOME'] ??= home;
    if (isWindows || !(env.TMP ?? env.TEMP)) env[isWindows ? 'TEMP' : 'TMPDIR'] ??= directories.temporary;
    if (env.PWD !== undefined) env.PWD = cwd;
    if (this.realDirectory === undefined) {
      // The real temporary directory may be in a repository.
      env.GIT_CEILING_DIRECTORIES = [twin.root, env.GIT_CEILING_DIRECTORIES].filter(Boolean).join(path.delimiter);
    }
    // With heapfs/register in NODE_OPTIONS, this process may be one such as npm, whose child runs the tests.
    const mayInherit = takers.process && ownFlags().some((flag) => PRELOAD.test(flag));
    const mayRunTests = this.realDirectory && this.#target === takers.process && findCaller().caller === 'package';
    if (mayInherit && !mayRunTests) env[TWIN_VARIABLE] = twin.root;
    return env;
  }

  /** Whether only the real disk has this absolute path. Without an overlay, that is so for the project's own scripts. */
  #isOnlyOnDisk(path: string): boolean {
    const { fs, path: host } = realSystem();
    if (this.#target.reach.overlay || !host.isAbsolute(path) || namesBelow(this.#twin.root, path)) return false;
    return !this.#isInMemory(path) && fs.existsSync(path);
  }

  #isInMemory(path: string): boolean {
    return find({ provider: this.#target.fileSystem.memoryProvider('follow'), path }) !== undefined;
  }
}

function ownFlags(): string[] {
  return [...process.execArgv, ...(atStart.variables.NODE_OPTIONS?.split(' ') ?? [])];
}

/** A Node child inherits flags such as `--import heapfs/register`, and would look for the module from the twin. */
function withResolvedPreloads(words: readonly string[], needsQuotes: boolean): string[] {
  const own = ownFlags();
  const { modules, path, cwd } = realSystem();
  return words.map((word, index) => {
    const [, flag, value] = PRELOAD.exec(word) ?? [];
    const [, flagBefore, valueBefore] = PRELOAD.exec(words[index - 1] ?? '') ?? [];
    const specifier = value ?? (flagBefore && valueBefore === undefined ? word : undefined);
    if (specifier === undefined || !own.includes(word)) return word;
    try {
      const file = modules.Module.createRequire(path.join(cwd(), 'index.js')).resolve(specifier);
      if (!path.isAbsolute(file)) return word;
      const isRequired = /^(?:-r|--require)$/.test(flag ?? flagBefore!);
      const resolved = isRequired ? (needsQuotes ? JSON.stringify(file) : file) : pathToFileURL(file).href;
      return flag ? `${flag}=${resolved}` : resolved;
    } catch {
      // Such as a URL, which needs no directory.
      return word;
    }
  });
}
