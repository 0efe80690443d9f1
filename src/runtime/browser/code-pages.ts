/** The tables would double the size of the bundle. `HAS_CODE_PAGES` keeps the engine from asking. */
export function loadCodePages(): never {
  throw new Error('heapfs has no code pages in a browser.');
}
