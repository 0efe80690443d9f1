export const HAS_REAL_DISK = false;
export const HAS_CODE_PAGES = false;
export const CONTEXT_SURVIVES_AWAIT = false;
