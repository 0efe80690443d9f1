// What happened in a test file outside its tests, and could explain why one of them fails.
const LIMIT = 5;

const notes = new Set<string>();

/** @param paragraph A function is called only if there is room for its note. */
export function noteForFile(paragraph: string | (() => string)): void {
  if (notes.size < LIMIT) notes.add(typeof paragraph === 'string' ? paragraph : paragraph());
}

export function notesOfFile(): string[] {
  return [...notes];
}

export function forgetNotesOfFile(): void {
  notes.clear();
}
