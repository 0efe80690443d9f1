// A real ES module that imports one from memory holds that test's content, and Node keeps it for ever. So its URL is
// retired, with those of the modules that import it, and other tests get it under a new one.
import { URL } from 'node:url';
import { realSystem } from '../../backends/host/real-system';
import { staticImportsOf } from '../static-imports';
import { retiredUrls } from './hooks/own-url';
import type { ModuleSpace } from './module-space';
import { pathOfUrl } from './module-urls';

/** For each real module that a test has imported by its path: who did, and with which specifier. */
const importers = new Map<string, Map<string, string>>();

/** The URL under which a real module holds nothing of another space. Call it for each import by a path. */
export function usableUrl(url: string, specifier: string, parentUrl: string, space: ModuleSpace | undefined): string {
  let usable = url;
  for (let copy = 2; retiredUrls.has(usable) && retiredUrls.get(usable) !== space?.id; copy++) {
    const next = new URL(url);
    next.searchParams.set('heapfs-copy', String(copy));
    usable = next.href;
  }
  if (space && retiredUrls.has(usable)) retire(parentUrl, specifier, space);
  else if (space) importers.set(usable, (importers.get(usable) ?? new Map<string, string>()).set(parentUrl, specifier));
  return usable;
}

/** Says that the real module at `url` has imported what only this space has. An `import()` does not bind it. */
export function retire(url: string, specifier: string, space: ModuleSpace): void {
  const imports = new Map([[url, specifier]]);
  for (const [each, imported] of imports) {
    if (retiredUrls.has(each) || !importsStatically(each, imported)) continue;
    retiredUrls.set(each, space.id);
    for (const [importer, by] of importers.get(each) ?? []) imports.set(importer, by);
  }
}

function importsStatically(url: string, specifier: string): boolean {
  try {
    const source = realSystem().fs.readFileSync(pathOfUrl(url), 'utf8');
    return staticImportsOf(source).some((each) => each.specifier === specifier);
  } catch {
    // It is no real file.
    return false;
  }
}
