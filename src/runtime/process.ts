export const hostPlatform = (): string => process.platform;

export const emitWarning = (message: string, type?: string): void => process.emitWarning(message, type);
