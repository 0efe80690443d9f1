export { Blob, Buffer, constants as bufferLimits, isAscii, isUtf8 } from 'node:buffer';
