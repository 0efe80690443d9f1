export const hostPlatform = (): string => process.platform;

export const emitWarning = (message: string, type?: string): void => process.emitWarning(message, type);

const warned = new Set<string>();

/** Emits each of Node's warnings once, as Node does. */
export function warnOnce(message: string, deprecationCode?: string): void {
  if (warned.has(message)) return;
  warned.add(message);
  if (deprecationCode) process.emitWarning(message, 'DeprecationWarning', deprecationCode);
  else process.emitWarning(message);
}
