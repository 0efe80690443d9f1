/** Marks the URL of a module in memory. It has the id of its space, and `v` if Vitest asked for it. */
export const OWN_URL = /[?&]heapfs=(\d+)(v?)(?=[&#]|$)/;

/** The real ES modules that were linked to a module in memory, each with the id of its space. */
export const retiredUrls = new Map<string, number>();
