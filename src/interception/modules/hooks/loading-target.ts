// The files of this folder load with the setup entry. They call the rest only while a test has a file system.
import { onHost } from '../../../backends/host/on-host';
import { realSystem } from '../../../backends/host/real-system';
import { isOwnFile, TOOL_FILE } from '../../callers';
import { currentTarget, type Target } from '../../target';

/** The target whose modules are being loaded. A loader reads on the host, and still works for it. */
export function loadingTarget(): Target | undefined {
  const target = onHost(false, currentTarget);
  return target?.showsSystem ? target : undefined;
}

/** That target, unless the module is built in, or is for heapfs or for a tool. */
export function targetFor(specifier: unknown, importer: string): Target | undefined {
  // This comes first, since finding a worker's target loads parts of heapfs.
  if (isOwnFile(importer)) return undefined;
  const target = loadingTarget();
  if (!target || typeof specifier !== 'string' || specifier === '') return undefined;
  return realSystem().modules.Module.isBuiltin(specifier) || TOOL_FILE.test(importer) ? undefined : target;
}
