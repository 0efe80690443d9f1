import { Configuration, newFileSystem } from 'heapfs';
import { conformanceChecks, PROVIDER_FEATURES, providerOf } from 'heapfs/provider';
import { describe, expect, test } from 'vitest';

describe.each(['unix', 'osX'])('%s', (preset) => {
  for (const { name, run } of conformanceChecks(PROVIDER_FEATURES))
    test(name, () => run(providerOf(newFileSystem(Configuration[preset]())), '/work'));
});

test('a provider that is wrong fails the suite', () => {
  const failures = conformanceChecks(PROVIDER_FEATURES).flatMap(({ run }) => {
    const provider = providerOf(newFileSystem());
    provider.rename = () => undefined;
    try {
      run(provider, '/work');
      return [];
    } catch (error) {
      return [error.name];
    }
  });
  expect(failures).toContain('AssertionError');
});
