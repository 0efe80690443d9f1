import { PatternSyntaxException } from '../errors/exceptions';

/** The first and the last code point of a range. */
export type Range = readonly [number, number];

/** One step of a glob. Each leads to the next, unless it says otherwise. */
export type GlobStep =
  | { readonly kind: 'literal'; readonly character: string }
  | { readonly kind: 'separator' }
  /** One character of a name. `?` is the class that excludes nothing. */
  | { readonly kind: 'class'; readonly ranges: readonly Range[]; readonly isNegated: boolean }
  /** Once a match reaches a star, it can forget the steps from `covers` up to it: the star matches all that they do. */
  | { readonly kind: 'star'; readonly crossesSeparators: boolean; readonly covers: number }
  /** Takes no character, and goes on at each of `targets`. */
  | { readonly kind: 'branch'; readonly targets: number[] };

/** Reads a glob in the syntax of Java's `FileSystem.getPathMatcher`. */
export function parseGlob(glob: string, separators: readonly string[]): GlobStep[] {
  const characters = [...glob];
  const steps: GlobStep[] = [];
  let at = 0;
  /** The first step after the last one that can take a separator. */
  let nameStart = 0;
  /** The open `{`: where its alternatives start, and the list that will say where they all go on. */
  let group: { readonly starts: number[]; readonly exit: number[]; readonly nameStart: number } | undefined;
  const fault = (description: string): Error => new PatternSyntaxException(description, glob, at - 1);

  function addLiteral(character: string): void {
    if (separators.includes(character)) nameStart = steps.push({ kind: 'separator' });
    else steps.push({ kind: 'literal', character });
  }

  function addStar(): void {
    const crossesSeparators = characters[at] === '*';
    const covers = Math.max(crossesSeparators ? 0 : nameStart, group?.starts.at(-1) ?? 0);
    steps.push({ kind: 'star', crossesSeparators, covers });
    if (!crossesSeparators) return;
    nameStart = steps.length;
    at++;
  }

  function addClass(): void {
    const isNegated = characters[at] === '!';
    if (isNegated) at++;
    const ranges: Range[] = [];
    for (let first = characters[at++]; first !== ']'; first = characters[at++]) {
      if (first === undefined) throw new PatternSyntaxException("Missing ']'", glob, characters.length - 1);
      if (separators.includes(first)) throw fault("Explicit 'name separator' in class");
      if (first === '-' && ranges.length > 0 && characters[at] !== ']') throw fault('Invalid range');
      const last = characters[at] === '-' && characters[at + 1] !== ']' ? characters[at + 1] : undefined;
      if (last !== undefined) at += 2;
      const range: Range = [first.codePointAt(0) ?? 0, (last ?? first).codePointAt(0) ?? 0];
      if (range[1] < range[0]) throw fault('Invalid range');
      ranges.push(range);
    }
    if (ranges.length === 0) throw fault('Empty class');
    steps.push({ kind: 'class', ranges, isNegated });
  }

  for (let character = characters[at++]; character !== undefined; character = characters[at++]) {
    if (character === '*') addStar();
    else if (character === '?') steps.push({ kind: 'class', ranges: [], isNegated: true });
    else if (character === '[') addClass();
    else if (character === '\\') {
      const escaped = characters[at];
      if (escaped === undefined) throw fault('No character to escape');
      addLiteral(escaped);
      at++;
    } else if (character === '{') {
      if (group) throw fault('Cannot nest groups');
      group = { starts: [steps.length + 1], exit: [], nameStart };
      steps.push({ kind: 'branch', targets: group.starts });
    } else if (group && character === ',') {
      group.starts.push(steps.push({ kind: 'branch', targets: group.exit }));
    } else if (group && character === '}') {
      group.exit.push(steps.length);
      widenLeadingStar(steps, group.starts, group.nameStart);
      group = undefined;
    } else addLiteral(character);
  }
  if (group) throw new PatternSyntaxException("Missing '}'", glob, characters.length - 1);
  return steps;
}

/** A group whose alternatives all start with the same star covers the steps before it, as that star would alone. */
function widenLeadingStar(steps: GlobStep[], starts: readonly number[], nameStart: number): void {
  const first = steps[starts[0]!];
  if (first?.kind !== 'star') return;
  const { crossesSeparators } = first;
  const isAlike = (step: GlobStep | undefined): boolean =>
    step?.kind === 'star' && step.crossesSeparators === crossesSeparators;
  if (starts.every((start) => isAlike(steps[start])))
    steps[starts[0]!] = { ...first, covers: crossesSeparators ? 0 : nameStart };
}
