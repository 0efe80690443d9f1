import './cycle.mjs';
export { writeFileSync } from 'node:fs';
