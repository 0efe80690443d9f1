const MAJOR = parseInt(process.versions.node);
const since = (major: number): boolean => MAJOR >= major;
const before = (major: number): boolean => MAJOR < major;
/** Node 20 has no `glob`, so there heapfs offers the newest. */
const globSince = (major: number): boolean => before(22) || since(major);

/** How Node's major versions differ. heapfs follows the newest release of the one that runs it. */
export const NODE = {
  // The module
  /** `fs.F_OK`, `R_OK`, `W_OK` and `X_OK`, beside those in `fs.constants`. */
  fsExportsAccessModes: before(26),
  constantsHaveModuleFormats: before(22),
  constantsHaveAccessHints: since(26),

  // Arguments
  checksDescriptorsInJavaScript: before(22),
  urlErrorHasInput: since(22),
  cwdErrorExplainsRemoval: since(24),
  existsWarnsOfWrongTypes: since(24),
  truncateTakesDescriptor: before(24),
  mkdirChecksOptionsFirst: since(22),
  mkdtempRefusesEmptyPrefix: before(26),
  /** Its errors call the path argument `oldPath`. */
  readlinkNamesOldPath: before(22),
  symlinkChecksTypeStrictly: since(24),
  symlinkTakesLastAsCallback: before(24),

  // Reading and writing
  readChecksPositionFirst: since(24),
  readChecksPositionLoosely: before(22),
  readFileTakesBuffer: since(26),
  /** The asynchronous `readFile` and `writeFile` open, transfer and close in one job of the thread pool. */
  wholeFileIsOneJob: since(26),
  writeFileChecksModeFirst: since(26),
  blobReportsStatError: since(26),
  /** Before, `readableWebStream` gives `ArrayBuffer`s unless it is asked for bytes, and has no `autoClose`. */
  webStreamIsAlwaysBytes: since(22),

  // Status
  statCallbackTakesSignal: since(24),
  everyStatTakesSignal: since(26),
  asyncStatTakesThrowIfNoEntry: since(24),
  statTakesNotDirectoryAsMissing: since(22),
  statfsHasFragmentSize: since(24),
  statsMakeDatesLazily: since(22),
  /** A lazy date becomes enumerable once it has been read. */
  statsListUsedDates: since(26),
  statsHaveInstants: since(26),

  // Listing
  direntHasPath: before(24),
  dirChecksThis: since(22),
  closedDirThrowsFromRead: before(22),
  recursiveReaddirCallsBackAtOnce: before(22),
  /** It goes on with the directory that it found last, and the other forms with the one found first. */
  readdirPromiseTakesLastFound: before(26),
  readdirWithTypesFollowsLinks: since(22),
  /** All forms follow links, and join paths that are bytes. */
  recursiveReaddirIsNative: since(26),

  // Glob
  /** Before, the callback form passes the error for a wrong argument to its callback. */
  globThrowsForArguments: globSince(24),
  globHasFollowSymlinks: globSince(24),
  globHasMaxDepth: globSince(26),
  /** On macOS and Windows. Before, only the wildcards of `exclude` ignore case. */
  globExcludeIgnoresAllCase: globSince(26),
  /** Where the name after `**` matches a link to a directory, that name is looked for inside the link too. */
  globRetriesInsideLinks: !globSince(26),

  // Removing
  /** It uses C++'s `std::filesystem`, and gives its errors. */
  rmSyncIsNative: since(24),
  rmSyncErrorRepeatsPath: before(26),
  rmSyncErrorKeepsUrl: since(22),
  rmChecksForceFirst: since(26),
  rmdirTakesRecursive: before(26),

  // Copying
  /** It checks paths, overwrites files and, without a filter, copies directories with C++'s `std::filesystem`. */
  cpSyncIsNative: since(22),
  /** The other forms also copy a directory natively, if it is new and no option needs a look at each entry. */
  cpCopiesNewTreesNatively: since(26),
  /** The native copy of a directory keeps its mode and times, and minds `dereference`, `errorOnExist` and `mode`. */
  cpTreeMindsAllOptions: since(26),
  cpErrorOnExistCoversDirectories: since(22),
  cpReplacesEqualLinksToFiles: since(24),
  cpGivesLinksTypes: since(26),
  cpUsesNamespacedPaths: before(22),

  // Watching
  watchTakesIgnore: since(24),
  watchTakesThrowIfNoEntry: since(24),
  watchIteratorQueuesEvents: since(22),
  watchEventHasPrototype: before(22),
  /** The error has the name and the value the wrong way round. */
  watchEncodingErrorIsSwapped: before(24),
  /** Where Node emulates a recursive watch. Later versions watch only directories and links. */
  treeWatchesEachFile: before(26),
  treeWatcherCanUnref: since(26),
  treeWatcherThrowsAnyError: since(26),
} as const;

/** libuv has been at 1.x for a decade, so its minor version tells its releases apart. */
export const RUNNING_LIBUV = Number(process.versions.uv.split('.')[1]);
export const NEWEST_LIBUV = 52;
