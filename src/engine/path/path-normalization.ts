import { IllegalArgumentException } from '../errors/exceptions';
import { illegalArgument } from '../errors/illegal-argument';
import { foldHfsPlus, toHfsPlusForm } from './hfs-plus';
import { normalizedPattern, type NormalizedPattern } from './normalized-pattern';
import { ntfsUpcase } from './ntfs-upcase';
import { foldAscii, foldUnicode, isAscii, memoized, toNfc, toNfd, type Transform } from './unicode';

/** One way to change a name before it is shown or compared. */
export class PathNormalization {
  /** Changes nothing. */
  static readonly NONE = new PathNormalization('NONE', 'none', (text) => text);
  /** Unicode's composed form, by the tables of Unicode 8. */
  static readonly NFC = new PathNormalization('NFC', 'form', toNfc);
  /** Unicode's decomposed form, by the tables of Unicode 8. */
  static readonly NFD = new PathNormalization('NFD', 'form', toNfd);
  /** Unicode's decomposed form, by the tables of the running Node. APFS compares names in it. */
  static readonly NFD_LATEST = new PathNormalization('NFD_LATEST', 'form', (text) => text.normalize('NFD'));
  /** The decomposed form in which HFS+ stores names: that of Unicode 3.2, but for some ranges that it leaves alone. */
  static readonly NFD_HFS_PLUS = new PathNormalization('NFD_HFS_PLUS', 'form', (text) => toHfsPlusForm(text));
  /** Turns `A` to `Z` into lower case, and nothing else. */
  static readonly CASE_FOLD_ASCII = new PathNormalization('CASE_FOLD_ASCII', 'folding', foldAscii);
  /** Full Unicode case folding: `Straße` and `STRASSE` are one name. */
  static readonly CASE_FOLD_UNICODE = new PathNormalization('CASE_FOLD_UNICODE', 'folding', foldUnicode);
  /** As NTFS compares: one UTF-16 unit for one. `é` and `É` are one name, but `ß` and `ss` are two. */
  static readonly CASE_FOLD_NTFS = new PathNormalization('CASE_FOLD_NTFS', 'folding', (text) =>
    foldAscii(ntfsUpcase(text)),
  );
  /** As HFS+ compares decomposed names: one UTF-16 unit for one, and some invisible characters are ignored. */
  static readonly CASE_FOLD_HFS_PLUS = new PathNormalization('CASE_FOLD_HFS_PLUS', 'folding', (text) =>
    foldHfsPlus(text),
  );

  readonly #transform: Transform;

  /**
   * @param transform Sees only text that is not ASCII. On ASCII, every form is the identity and every
   * folding is lower case.
   * @internal
   */
  constructor(
    /** The name of its constant. */
    readonly name: string,
    /** Whether it is a normal form or a case folding. A file system has at most one of each. */
    readonly kind: 'none' | 'form' | 'folding',
    transform: Transform,
  ) {
    this.#transform = memoized(transform);
  }

  /** Applies this normalization alone. */
  apply(text: string): string {
    if (!isAscii(text)) return this.#transform(text);
    return this.kind === 'folding' ? text.toLowerCase() : text;
  }

  /** Its `name`. */
  toString(): string {
    return this.name;
  }

  /** Applies the normal form among `normalizations`, then the case folding. */
  static normalize(text: string, normalizations: Iterable<PathNormalization>): string {
    return checkNormalizations('normalizations', [...normalizations]).reduce(
      (result, step) => step.apply(result),
      text,
    );
  }

  /**
   * Compiles a regular expression (JavaScript's syntax, with the `u` and `s` flags) that ignores the differences
   * which `normalizations` remove. Every folding but ASCII's is Unicode's simple kind here.
   */
  static compilePattern(source: string, normalizations: Iterable<PathNormalization>): NormalizedPattern {
    return normalizedPattern(source, checkNormalizations('normalizations', [...normalizations]));
  }
}

/** Refuses two normal forms or two foldings. Returns the steps that do something, in the order to apply them. */
export function checkNormalizations(option: string, values: readonly unknown[]): readonly PathNormalization[] {
  const steps = [...new Set(values)].map((value) => {
    if (value instanceof PathNormalization) return value;
    throw illegalArgument(option, 'a constant of PathNormalization, such as NFC or CASE_FOLD_ASCII', value);
  });
  return (['form', 'folding'] as const).flatMap((kind) => {
    const ofKind = steps.filter((step) => step.kind === kind);
    if (ofKind.length < 2) return ofKind;
    const what = kind === 'form' ? 'normal form' : 'case folding';
    throw new IllegalArgumentException(`${option}: ${ofKind.join(' and ')} conflict. Choose one ${what}.`);
  });
}
