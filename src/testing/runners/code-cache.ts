import { onHost } from '../../backends/host/on-host';

/** Has the loader of the built package keep what V8 has compiled, for the process of the next test file. */
export function saveCodeCache(): void {
  onHost(true, () => (require as { saveCache?: () => void }).saveCache?.());
}
