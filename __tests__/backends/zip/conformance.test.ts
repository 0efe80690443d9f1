import { CONFORMANCE_FILES, conformanceChecks, PROVIDER_FEATURES } from '../../../src/backends/kit/conformance';
import { shelf } from './archives';

const LACKING = ['symbolicLinks', 'hardLinks', 'enforcedPermissions'];

describe('an archive that can be written', () => {
  const features = PROVIDER_FEATURES.filter((feature) => !LACKING.includes(feature));
  test.each(conformanceChecks(features))('$name', ({ run }) => {
    const { use } = shelf();
    const files = use(
      (zip) => {
        zip.fs.mkdirSync('/bench');
        run(zip.provider, '/bench');
        return zip.toJSON();
      },
      { create: true, maxEntrySize: 2 ** 24 },
    );
    expect(use((zip) => zip.toJSON())).toEqual(files);
  });
});

describe('a read-only archive', () => {
  const { use, open } = shelf();
  use((zip) => zip.load({ bench: CONFORMANCE_FILES }), { create: true });
  test.each(conformanceChecks(['fileKeys', 'space', 'changeDirectory']))('$name', ({ run }) => {
    run(open({ accessMode: 'readOnly' }).provider, '/bench');
  });
});
