/** What `fs.watch` calls a change. */
export type WatchEventType = 'rename' | 'change';

/** A change in the terms of Linux's inotify, but that `overwritten` is a write that leaves the size as it was. */
export type ChangeType = 'created' | 'deleted' | 'movedFrom' | 'movedTo' | 'modified' | 'overwritten' | 'attributes';

/** The events that each change gives. A change that is absent gives none. */
export type Reports = Readonly<Partial<Record<ChangeType, readonly WatchEventType[]>>>;

/** How a platform's watchers report changes. */
export interface Watching {
  /** Whether the system watches a whole tree itself. Where it does not, Node does so in JavaScript. */
  readonly isNativelyRecursive: boolean;
  /** For a change to an entry of the watched directory. */
  readonly ofEntry: { readonly file: Reports; readonly directory: Reports };
  /** For a change to the very thing that is watched. */
  readonly ofItself: { readonly file: Reports; readonly directory: Reports };
  /** Whether a file is watched as a name in its directory, so that the watch outlasts its replacement. */
  readonly followsNames: boolean;
  /** Whether an event about the watched directory has its whole path, rather than its name. */
  readonly reportsOwnPath: boolean;
  /** Whether all watchers of one file are served by one watch, which has the name that the first of them used. */
  readonly sharesWatches: boolean;
  /** Which undelivered events become one: a change that repeats the last, or all for one name, of which `rename` wins. */
  readonly merges: 'repeats' | 'names' | 'nothing';
  /** How many events may await delivery. Later ones are lost. */
  readonly queueLimit: number;
}

const RENAME = ['rename'] as const;
const CHANGE = ['change'] as const;

const NAME_CHANGES: Reports = { created: RENAME, deleted: RENAME, movedFrom: RENAME, movedTo: RENAME };
const CONTENT_CHANGES: Reports = { modified: CHANGE, overwritten: CHANGE, attributes: CHANGE };
const ALL_CHANGES: Reports = { ...NAME_CHANGES, ...CONTENT_CHANGES };

/** The second `rename` is inotify's notice that the watch has ended. */
const LINUX_DEPARTURES: Reports = { movedFrom: RENAME, deleted: ['rename', 'rename'] };

/** inotify. libuv takes its flag for "is a directory" as a reason to say `rename`. */
export const linuxWatching: Watching = {
  isNativelyRecursive: false,
  ofEntry: { file: ALL_CHANGES, directory: { ...NAME_CHANGES, attributes: RENAME } },
  ofItself: {
    file: { ...LINUX_DEPARTURES, ...CONTENT_CHANGES },
    directory: { ...LINUX_DEPARTURES, attributes: RENAME },
  },
  followsNames: false,
  reportsOwnPath: false,
  sharesWatches: true,
  merges: 'repeats',
  queueLimit: 16_384,
};

/** FSEvents for a directory, and kqueue for a file. */
export const darwinWatching: Watching = {
  isNativelyRecursive: true,
  ofEntry: { file: ALL_CHANGES, directory: ALL_CHANGES },
  ofItself: { file: { ...ALL_CHANGES, overwritten: RENAME }, directory: ALL_CHANGES },
  followsNames: false,
  reportsOwnPath: false,
  sharesWatches: false,
  merges: 'names',
  queueLimit: Infinity,
};

/** `ReadDirectoryChangesW`. */
export const windowsWatching: Watching = {
  isNativelyRecursive: true,
  ofEntry: { file: ALL_CHANGES, directory: ALL_CHANGES },
  ofItself: { file: {}, directory: { deleted: RENAME } },
  followsNames: true,
  reportsOwnPath: true,
  sharesWatches: false,
  merges: 'nothing',
  queueLimit: Infinity,
};
