import { NODE_MAJOR } from './node-version';

/** `fs.F_OK`, `R_OK`, `W_OK` and `X_OK`, beside those in `fs.constants`. */
export const FS_EXPORTS_ACCESS_MODES = NODE_MAJOR < 26;
export const CONSTANTS_HAVE_MODULE_FORMATS = NODE_MAJOR < 22;
export const CONSTANTS_HAVE_ACCESS_HINTS = NODE_MAJOR >= 26;

/** Before, `readableWebStream` gives `ArrayBuffer`s unless it is asked for bytes, and has no `autoClose`. */
export const WEB_STREAM_IS_ALWAYS_BYTES = NODE_MAJOR >= 22;

/** Node 20 has no `glob`, so there heapfs offers the newest. */
const GLOB_MAJOR = NODE_MAJOR < 22 ? Infinity : NODE_MAJOR;
/** Before, the callback form passes the error for a wrong argument to its callback. */
export const GLOB_THROWS_FOR_ARGUMENTS = GLOB_MAJOR >= 24;
export const GLOB_HAS_FOLLOW_SYMLINKS = GLOB_MAJOR >= 24;
export const GLOB_HAS_MAX_DEPTH = GLOB_MAJOR >= 26;
/** On macOS and Windows. Before, only the wildcards of `exclude` ignore case. */
export const GLOB_EXCLUDE_IGNORES_ALL_CASE = GLOB_MAJOR >= 26;
/** Where the name after `**` matches a link to a directory, that name is looked for inside the link too. */
export const GLOB_RETRIES_INSIDE_LINKS = GLOB_MAJOR < 26;
