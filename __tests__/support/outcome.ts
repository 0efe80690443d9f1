/** All that a program can see of an error, as plain data. */
export function describeError(error) {
  const kinds = ['TypeError', 'RangeError', 'Error'];
  let prototype = Object.getPrototypeOf(error);
  while (prototype && !kinds.includes(prototype.constructor.name)) prototype = Object.getPrototypeOf(prototype);
  const described = { class: prototype?.constructor.name, name: error.name, message: error.message };
  for (const key of Object.keys(error)) described[key] = key === 'input' ? String(error.input) : error[key];
  return described;
}

/** The error that `action` throws or rejects with, or `undefined`. */
export async function errorOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
}

/** The code of the error that `action` throws, or `'ok'`. */
export function codeOf(action) {
  try {
    action();
    return 'ok';
  } catch (error) {
    return error.code ?? String(error);
  }
}

/** What `action` returns or resolves to, or how it fails. */
export async function outcomeOf(action) {
  let result;
  try {
    result = action();
  } catch (error) {
    return { thrown: describeError(error) };
  }
  try {
    return { value: await result };
  } catch (error) {
    return { rejected: describeError(error) };
  }
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
