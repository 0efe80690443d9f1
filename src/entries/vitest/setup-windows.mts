import { setUp } from './link.mjs';

await setUp('windows');
