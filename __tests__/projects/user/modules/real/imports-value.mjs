export { default } from './value.mjs';
