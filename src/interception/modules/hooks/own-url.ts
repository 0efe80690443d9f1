/** Matches the end of the query in the URL of a module in memory. It has the id of its space, and `v` for Vitest. */
export const OWN_URL = /[?&]heapfs=(\d+)(v?)(?=#|$)/;
