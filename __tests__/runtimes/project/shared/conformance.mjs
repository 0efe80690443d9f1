import { Configuration, newFileSystem } from 'heapfs';
import { conformanceChecks, PROVIDER_FEATURES, providerOf } from 'heapfs/provider';

export default function conformance(test) {
  for (const { name, run } of conformanceChecks(PROVIDER_FEATURES)) {
    for (const preset of ['unix', 'osX']) {
      test(`${preset}: ${name}`, () => {
        const disk = newFileSystem(Configuration[preset]());
        run(providerOf(disk), disk.cwd());
      });
    }
  }
}
