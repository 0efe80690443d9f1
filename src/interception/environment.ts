// Gives a target variables of its own. The real `process.env` holds those of the target that took its own last, so that
// native code and a module that kept the object see them too. While several have theirs, the others get copies.
import { realSystem } from '../backends/host/real-system';
import { platforms } from '../engine/platform/platforms';
import { currentTarget, type Target } from './target';

export type Variables = Readonly<Record<string, string | undefined>>;

type Store = Record<string, string | undefined>;

interface Owner {
  readonly target: Target;
  /** Its variables while they are not in the real object. */
  readonly copy: Store;
  /** What it gets as `process.env`, over the real object and over the copy. */
  readonly views: readonly [real: Store, copy: Store];
}

/** The variables that say where a user's directories are on some platform. */
const PLACES = ['HOME', 'TMPDIR', 'TMP', 'TEMP', 'USERPROFILE', 'HOMEDRIVE', 'HOMEPATH', 'APPDATA', 'LOCALAPPDATA'];
const XDG_PLACES = ['CONFIG', 'CACHE', 'DATA', 'STATE'].map((kind) => `XDG_${kind}_HOME`);

const owners: Owner[] = [];
/** `process.env` as it was before the first of them. */
let before: { readonly real: Store; readonly values: Store } | undefined;

/** The variables that the target's platform has, with `undefined` for those that it lacks. */
export function platformVariables({ fileSystem, directories: { home, temporary } }: Target): Variables {
  const { platform, user, workingDirectory } = fileSystem.configuration;
  const absent = Object.fromEntries([...PLACES, ...XDG_PLACES].map((name) => [name, undefined]));
  if (platform !== 'win32') {
    const TMPDIR = platform === 'darwin' ? `${temporary}/` : temporary === '/tmp' ? undefined : temporary;
    return { ...absent, HOME: home, TMPDIR, PWD: fileSystem.cwd(), USER: user.name };
  }
  const path = platforms.win32.paths.module;
  const drive = (directory: string): string => path.parse(directory).root.replace(/\\$/, '');
  return {
    ...absent,
    PWD: undefined,
    USER: undefined,
    LOGNAME: undefined,
    SHELL: undefined,
    // The name `Path` takes the place of `PATH`.
    PATH: undefined,
    Path: process.env.PATH?.replace(realSystem().platform === 'win32' ? /;/g : /(?<!(?:^|;)[a-z]):/gi, ';'),
    USERNAME: user.name,
    USERPROFILE: home,
    HOMEDRIVE: drive(home),
    HOMEPATH: home.slice(drive(home).length),
    APPDATA: path.join(home, 'AppData', 'Roaming'),
    LOCALAPPDATA: path.join(home, 'AppData', 'Local'),
    TEMP: temporary,
    TMP: temporary,
    OS: 'Windows_NT',
    PATHEXT: '.COM;.EXE;.BAT;.CMD;.VBS;.VBE;.JS;.JSE;.WSF;.WSH;.MSC',
    SystemDrive: process.env.SystemDrive ?? drive(workingDirectory),
    ProgramData: process.env.ProgramData ?? `${drive(workingDirectory)}\\ProgramData`,
    ProgramFiles: process.env.ProgramFiles ?? `${drive(workingDirectory)}\\Program Files`,
    windir: process.env.windir ?? `${drive(workingDirectory)}\\Windows`,
    SystemRoot: process.env.SystemRoot ?? `${drive(workingDirectory)}\\Windows`,
    ComSpec: process.env.ComSpec ?? `${drive(workingDirectory)}\\Windows\\system32\\cmd.exe`,
  };
}

export interface EnvironmentOptions {
  /** Whether names ignore case, as on Windows. */
  readonly ignoresCase: boolean;
  /** Whether what the target itself sets outlasts it. */
  readonly keepsChanges: boolean;
  /** The target whose variables it starts from, if that has its own. */
  readonly outer?: Target | undefined;
}

/** Gives a target these variables, on top of the present ones, until it ends. */
export function giveEnvironment(target: Target, variables: Variables, options: EnvironmentOptions): void {
  const { real, values } = (before ??= { real: process.env, values: { ...process.env } });
  const last = owners.at(-1);
  if (last) fill(last.copy, real);
  fill(real, owners.findLast((each) => each.target === options.outer || each.target === target)?.copy ?? values);

  const copy: Store = {};
  const view = (store: Store): Store => (options.ignoresCase ? ignoringCase(store) : store);
  const owner: Owner = { target, copy, views: [view(real), view(copy)] };
  for (const [name, value] of Object.entries(variables)) set(owner.views[0], name, value);
  // Node's own `os.tmpdir()` would take Windows's `TEMP` for a relative path, and tools would write there.
  if (options.ignoresCase && realSystem().platform !== 'win32') real.TMPDIR ??= hostTemporaryDirectory();
  const given = options.keepsChanges ? { ...real } : undefined;
  owners.push(owner);
  show();

  target.whenEnded(() => {
    const isLast = owner === owners.at(-1);
    const final = isLast ? { ...real } : copy;
    owners.splice(owners.indexOf(owner), 1);
    for (const name of given ? Object.keys({ ...given, ...final }) : []) {
      if (given![name] !== final[name]) set(values, name, final[name]);
    }
    if (isLast) fill(real, owners.at(-1)?.copy ?? values);
    show();
    if (owners.length === 0) before = undefined;
  });
}

/** It is a getter only while it must be, since `jest.replaceProperty` refuses one. */
function show(): void {
  const { real } = before!;
  const flags = { enumerable: true, configurable: true };
  if (owners.length <= 1) {
    Object.defineProperty(process, 'env', { ...flags, value: owners[0]?.views[0] ?? real, writable: true });
    return;
  }
  const get = (): Store => {
    const target = currentTarget();
    const owner = owners.findLast((each) => each.target === target) ?? owners.at(-1)!;
    return owner.views[owner === owners.at(-1) ? 0 : 1];
  };
  Object.defineProperty(process, 'env', { ...flags, get, set: (variables: Store) => fill(get(), { ...variables }) });
}

function fill(store: Store, variables: Store): void {
  for (const name of Object.keys(store)) if (!Object.hasOwn(variables, name)) delete store[name];
  for (const [name, value] of Object.entries(variables)) if (store[name] !== value) set(store, name, value);
}

function set(store: Store, name: string, value: string | undefined): void {
  if (value === undefined) delete store[name];
  else store[name] = value;
}

/** That of a host which is not Windows. Its ending tells it from a value that a test has set. */
export function hostTemporaryDirectory(): string {
  const { TMPDIR, TMP, TEMP } = realSystem().variables;
  return `${TMPDIR || TMP || TEMP || '/tmp'}/./`;
}

/** A variable keeps the case in which it was first set. The host's own `TMPDIR` does not show. */
function ignoringCase(store: Store): Store {
  const find = <Key>(key: Key): Key | string => {
    if (typeof key !== 'string' || Object.hasOwn(store, key)) return key;
    return Object.keys(store).find((name) => name.toUpperCase() === key.toUpperCase()) ?? key;
  };
  const shows = (key: string | symbol): boolean => find(key) !== 'TMPDIR' || store.TMPDIR !== hostTemporaryDirectory();
  return new Proxy(store, {
    ownKeys: () => Reflect.ownKeys(store).filter(shows),
    get: (_, key): unknown => (shows(key) ? Reflect.get(store, find(key)) : undefined),
    set: (_, key, value) => Reflect.set(store, find(key), value),
    has: (_, key) => shows(key) && Reflect.has(store, find(key)),
    deleteProperty: (_, key) => Reflect.deleteProperty(store, find(key)),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(store, find(key)),
  });
}
