import { defineConfig } from 'vitest/config';

export default defineConfig({ test: JSON.parse(process.env.HEAPFS_VITEST) });
