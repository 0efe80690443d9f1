/** Adds paragraphs to the message of a test's error, wherever a runner may read it from. */
export function annotate(error: unknown, notes: readonly string[]): void {
  const { message, stack } = (error ?? {}) as Partial<Error>;
  if (notes.length === 0 || typeof message !== 'string') return;
  const longer = [message, ...notes].join('\n\n');
  // `Reflect.set`, because an error may be frozen.
  Reflect.set(error as object, 'message', longer);
  // Jest leaves out a message that `node:assert` made up.
  if ('generatedMessage' in (error as object)) Reflect.set(error as object, 'generatedMessage', false);
  if (typeof stack === 'string')
    Reflect.set(
      error as object,
      'stack',
      stack.replace(message, () => longer),
    );
}
