export { default } from './imports-value.mjs';
