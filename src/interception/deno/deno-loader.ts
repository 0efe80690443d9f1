import { realSystem } from '../../backends/host/real-system';

/** Deno's named exports of `node:process` do not follow `syncBuiltinESMExports()`. */
const PROCESS_MODULE = `data:text/javascript,${encodeURIComponent(`
  export * from 'node:process';
  export const { cwd, chdir, umask, platform, getuid, geteuid, getgid, getegid } = process;
  export default process;`)}`;

/** Mends two imports. Call this after the other module hooks are in place, so that it is asked first. */
export function adjustDenoImports(): void {
  realSystem().modules.Module.registerHooks({
    resolve(specifier, context, next) {
      const name = [...(context.conditions ?? [])].includes('import') && specifier.replace(/^node:/, '');
      // Deno 2.9 crashes if this one is redirected and a module of its own, such as `node:assert`, imports it too.
      if (name === 'url') return { url: 'node:url', shortCircuit: true };
      if (name !== 'process' || context.parentURL === PROCESS_MODULE) return next(specifier, context);
      return { url: PROCESS_MODULE, format: 'module', shortCircuit: true };
    },
  });
}
