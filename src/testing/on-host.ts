let isOnHostNow = false;

/** Whether interception is suspended, for work that is the host's whatever test is running, such as loading a module. */
export function isOnHost(): boolean {
  return isOnHostNow;
}

/** Suspends interception, or with `false` resumes it, until `action` returns. */
export function onHost<T>(isSuspended: boolean, action: () => T): T {
  const before = isOnHostNow;
  isOnHostNow = isSuspended;
  try {
    return action();
  } finally {
    isOnHostNow = before;
  }
}
