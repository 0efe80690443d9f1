import { Configuration } from '../../src/config/configuration';
import { MemoryProvider } from '../../src/memory/memory-provider';
import { conformanceChecks, PROVIDER_FEATURES } from '../../src/provider/conformance';

describe.each(['unix', 'osX', 'windows'])('the memory provider under %s', (preset) => {
  const configuration = Configuration[preset]();
  for (const { name, run } of conformanceChecks(PROVIDER_FEATURES))
    test(name, () => run(MemoryProvider.create(configuration), configuration.workingDirectory));
});
