import { Failure } from '../../errors/failure';
import { compareBytes, nameToBytes, nameToText } from '../../path/name-bytes';
import type { FileKind } from '../../platform/permissions';
import type { Context } from '../../node/context';
import { readFile } from '../../node/operations/read-file';

interface Visit {
  readonly path: string;
  readonly name: string;
  readonly kind: FileKind;
  /** The lines that lead down to the entry in a picture, then the branch to it. */
  readonly indent: string;
  readonly branch: string;
}

/** Absolute path to text, and `null` for a directory with nothing else to show. Symbolic links are left out. */
export function toFlatObject(context: Context, tops: readonly string[]): Record<string, string | null> {
  const flat: Record<string, string | null> = {};
  for (const top of tops) {
    walk(context, top, ({ path, kind }, children) => {
      if (kind === 'file') flat[nameToText(path)] = readFile(context, nameToBytes(path), 'utf8')() as string;
      const isBare = kind === 'directory' && path !== top && children.every((child) => child.kind === 'link');
      if (isBare) flat[nameToText(path)] = null;
    });
  }
  return flat;
}

/** A picture of the trees under `tops`, the same on every run. */
export function toPicture(context: Context, tops: readonly string[]): string {
  const { provider } = context;
  const { separator } = provider.configuration.pathType;
  const lines: string[] = [];
  for (const top of tops) {
    walk(context, top, ({ path, name, kind, indent, branch }) => {
      const target =
        kind === 'link' ? ` → ${printable(context.check(provider.readSymbolicLink(path), 'readlink', path))}` : '';
      lines.push(
        indent + branch + printable(name) + (kind === 'directory' && !name.endsWith(separator) ? separator : target),
      );
    });
  }
  return lines.join('\n');
}

/** Visits each entry before its children, in the order of the names' bytes, and follows no link below the top. */
function walk(
  context: Context,
  top: string,
  visit: (entry: Visit, children: readonly { kind: FileKind }[]) => void,
): void {
  const { provider } = context;
  const { pathType } = provider.configuration;
  const found = provider.stat(top, true);
  const { kind } = context.check(found instanceof Failure ? provider.stat(top, false) : found, 'stat', top);
  const pending: Visit[] = [{ path: top, name: top, kind, indent: '', branch: '' }];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { path } = entry;
    const children = entry.kind === 'directory' ? context.check(provider.list(path), 'scandir', path) : [];
    visit(entry, children);
    const indent = entry.indent + (entry.branch === '' ? '' : entry.branch === LAST_BRANCH ? '   ' : '│  ');
    for (const [index, { name, kind }] of children.toSorted((a, b) => compareBytes(b.name, a.name)).entries()) {
      pending.push({ path: pathType.childOf(path, name), name, kind, indent, branch: index > 0 ? '├─ ' : LAST_BRANCH });
    }
  }
}

const LAST_BRANCH = '└─ ';

/** A line break or an escape in a name must not break the picture. */
function printable(name: string): string {
  return nameToText(name).replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
