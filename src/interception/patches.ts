// Changes to objects that the whole process shares. Jest runs many test files in one process, each with its own copy
// of heapfs, so there they must end with the file.

const undoActions: (() => void)[] = [];
let hasSandboxEnded: (() => boolean) | undefined;
let isLive = true;

/** Says that heapfs runs in a sandbox, with a copy of `process`, and how to tell that the sandbox has been closed. */
export function enterSandbox(hasEnded: () => boolean): void {
  hasSandboxEnded = hasEnded;
}

export function isInSandbox(): boolean {
  return hasSandboxEnded !== undefined;
}

/** Whether the patches still apply. Each must ask first, since a module may have kept it after its removal. */
export function patchesApply(): boolean {
  if (isLive && hasSandboxEnded?.()) removePatches();
  return isLive;
}

/** Replaces a member until `removePatches`. A getter with a setter stays one. */
export function patch<T>(holder: object, name: string, wrap: (original: T) => T): void {
  const original = Reflect.get(holder, name) as T;
  const substitute = wrap(original);
  const members = holder as Record<string, T>;
  members[name] = substitute;
  undoActions.push(() => {
    if (members[name] === substitute) members[name] = original;
  });
}

/** Calls `action` when the patches are removed, which outside a sandbox is never. */
export function whenPatchesEnd(action: () => void): void {
  undoActions.push(action);
}

export function removePatches(): void {
  isLive = false;
  for (let undo; (undo = undoActions.pop());) undo();
}
