export const hostPlatform = (): string => process.platform;

export const emitWarning = (message: string): void => process.emitWarning(message);
