// What Node can do and a browser cannot. The engine refuses by name what its host lacks.

export const HAS_REAL_DISK: boolean = true;

/** Whether there are tables for charsets such as windows-1252. */
export const HAS_CODE_PAGES: boolean = true;

/** Whether an `AsyncLocalStorage` keeps its value across an `await`. */
export const CONTEXT_SURVIVES_AWAIT: boolean = true;
