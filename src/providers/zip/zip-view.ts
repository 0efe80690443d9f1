import type { AttributeDefinition, AttributeProvider } from '../../config/attribute-provider';
import { PosixFilePermission, toMode } from '../../config/attribute-values';
import { IllegalArgumentException } from '../../errors/exceptions';
import type { Header } from './format/records';

export const PERMISSIONS = 'zip:permissions';

export type Measures = Pick<Header, 'compressedSize' | 'crc' | 'method'>;

const MEASURES = ['compressedSize', 'crc', 'method'] as const;

function readOnly(name: string): AttributeDefinition {
  return {
    parse() {
      throw new IllegalArgumentException(`zip:${name} follows from the content, and cannot be set.`);
    },
  };
}

/** The `zip` attribute view. Permissions reach the provider as a mode, or as `null` to store none. */
export const zipView: AttributeProvider = {
  name: 'zip',
  inherits: ['basic'],
  attributes: {
    ...Object.fromEntries(MEASURES.map((name) => [name, readOnly(name)])),
    permissions: { parse: (value) => (value === null ? null : toMode(PERMISSIONS, value)) },
  },
};

/** A file's extended attributes with those of the view, which are worked out only when they are asked for. */
export class ZipAttributes extends Map<string, unknown> {
  private measures: Measures | undefined;

  /** @param measure May have to compress the file. */
  constructor(
    stored: ReadonlyMap<string, unknown> | undefined,
    private readonly mode: number | undefined,
    private readonly measure: () => Measures,
  ) {
    super(stored);
  }

  override get(key: string): unknown {
    const { mode } = this;
    if (key === PERMISSIONS && mode !== undefined) {
      return new Set(Object.values(PosixFilePermission).filter((_, index) => mode & (0o400 >> index)));
    }
    const name = MEASURES.find((each) => key === `zip:${each}`);
    return name === undefined ? super.get(key) : (this.measures ??= this.measure())[name];
  }
}
