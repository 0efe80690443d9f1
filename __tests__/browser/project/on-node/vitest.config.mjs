// Plugins for Svelte and Solid add such conditions.
const CONDITIONS = [undefined, ['browser'], ['module', 'browser']];

const projects = ['jsdom', 'happy-dom'].flatMap((environment) =>
  CONDITIONS.map((conditions) => ({
    resolve: { conditions },
    test: {
      name: `${environment} ${conditions}`,
      environment,
      globals: true,
      include: ['on-node/*.spec.mjs'],
      setupFiles: ['heapfs/vitest/setup'],
    },
  })),
);

export default { test: { projects } };
