import type { AttributeProvider } from '../../engine/config/attribute-provider';
import { toMode } from '../../engine/config/attribute-values';
import { permissionsOf } from '../../engine/nio/attributes/posix-file-permissions';
import { ORIGIN } from './archive-source';
import type { Header } from './format/records';

export const PERMISSIONS = 'zip:permissions';

type Measures = Pick<Header, 'compressedSize' | 'crc' | 'method'>;

const MEASURES = new Map((['compressedSize', 'crc', 'method'] as const).map((name) => [`zip:${name}`, name]));

/** The `zip` attribute view. Permissions reach the provider as a mode, or as `null` to store none. */
export const zipView: AttributeProvider = {
  name: 'zip',
  inherits: ['basic'],
  attributes: {
    compressedSize: { compute: (get) => get('zip:compressedSize') },
    crc: { compute: (get) => get('zip:crc') },
    method: { compute: (get) => get('zip:method') },
    permissions: { parse: (value) => (value === null ? null : toMode(PERMISSIONS, value)) },
  },
};

/**
 * A file's extended attributes as `Files` sees them. Those of the view are worked out only when they are asked for
 * by name. Neither they nor the origin are iterated, so a copy of the file does not take them along.
 */
export class ZipAttributes extends Map<string, unknown> {
  #measures: Measures | undefined;
  readonly #mode: number | undefined;
  readonly #measure: () => Measures;

  /** @param measure May have to compress the file. */
  constructor(stored: ReadonlyMap<string, unknown> | undefined, mode: number | undefined, measure: () => Measures) {
    super(stored);
    this.#mode = mode;
    this.#measure = measure;
    this.delete(ORIGIN);
  }

  override has(key: string): boolean {
    return key === PERMISSIONS ? this.#mode !== undefined : MEASURES.has(key) || super.has(key);
  }

  override get(key: string): unknown {
    const mode = this.#mode;
    if (key === PERMISSIONS && mode !== undefined) return permissionsOf(mode);
    const name = MEASURES.get(key);
    return name === undefined ? super.get(key) : (this.#measures ??= this.#measure())[name];
  }
}
