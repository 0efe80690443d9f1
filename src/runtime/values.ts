export { inspect, isDeepStrictEqual, promisify, types } from 'node:util';
