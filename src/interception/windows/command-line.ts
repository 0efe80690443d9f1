// Reads the command line that `cmd.exe /c` is given. It knows variables, quotes, carets and operators, and no more of the language.
import type { Variables } from '../environment';

/** One part of a command line. */
export interface Token {
  /** A `file` is what follows `>` or `<`. */
  readonly kind: 'program' | 'argument' | 'operator' | 'file';
  readonly text: string;
  /** Whether a program's name was in quotes. */
  readonly isQuoted?: boolean;
}

/** What `cmd.exe` sees: a quoted stretch, an escaped character, an operator, or another character. */
const OF_SHELL = /"[^"]*"?|\^(.?)|(\d?>&\d|\d?>>?|&&?|\|\|?|<)|./gs;
/** What a program then sees: backslashes before quotes, a gap, or another character. */
const OF_PROGRAM = /(\\*)("+)|([ \t]+)|./gs;
/** Stands for an escaped space in a program's name, which unlike one in an argument does not end the word. */
const KEPT_SPACE = '\0';

/** `%cd:~,%` is an empty part of a variable, with which cross-spawn breaks up what would be another's name. */
const VARIABLE = /%(\w+|cd:~,)%/g;

/** @param isBatchFile Whether a program is a `.cmd` file, which hands its arguments to `cmd.exe` once more. */
export function tokensOf(line: string, variables: Variables, isBatchFile: (program: string) => boolean): Token[] {
  const tokens: Token[] = [];
  let text = '';
  let next: Token['kind'] = 'program';
  let depth = 0;
  const endWords = (): void => {
    const [first, ...rest] = wordsOf(text);
    if (first === undefined) return;
    const name = first.replaceAll(KEPT_SPACE, ' ');
    const args = next === 'program' && isBatchFile(name) ? wordsOf(withoutCarets(text)).slice(1) : rest;
    tokens.push({ kind: next, text: name, isQuoted: text.trimStart().startsWith('"') });
    for (const argument of args) tokens.push({ kind: 'argument', text: argument });
  };
  for (const [whole, escaped, operator] of withValues(line, variables).matchAll(OF_SHELL)) {
    const opens = whole === '(' && next === 'program' && text.trim() === '';
    const closes = whole === ')' && depth > 0;
    if (operator !== undefined || opens || closes) {
      endWords();
      tokens.push({ kind: 'operator', text: whole });
      text = '';
      next = /^[&|(]/.test(whole) ? 'program' : /[<>]$/.test(whole) ? 'file' : 'argument';
      depth += Number(opens) - Number(closes);
    } else if (escaped === ' ' && !text.trimStart().includes(' ')) text += KEPT_SPACE;
    else text += escaped ?? whole;
  }
  endWords();
  return tokens;
}

/** A variable that is not set stays as it is written. */
function withValues(line: string, variables: Variables): string {
  const valueOf = (name: string): string | undefined =>
    Object.entries(variables).find(([each]) => each.toUpperCase() === name.toUpperCase())?.[1];
  return line.replace(VARIABLE, (whole, name: string) => (name === 'cd:~,' ? '' : (valueOf(name) ?? whole)));
}

function withoutCarets(text: string): string {
  return text.replace(OF_SHELL, (whole, escaped?: string) => escaped ?? whole);
}

/**
 * Before a quote, two backslashes stand for one, and an odd one makes the quote part of the word. Between quotes, so
 * does a second quote.
 */
function wordsOf(command: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let isQuoted = false;
  for (const [whole, backslashes = '', quotes, gap] of command.matchAll(OF_PROGRAM)) {
    if (quotes !== undefined) {
      const escaped = backslashes.length % 2;
      word = (word ?? '') + '\\'.repeat(backslashes.length >> 1) + '"'.repeat(escaped);
      for (let left = quotes.length - escaped; left > 0; left--) {
        if (isQuoted && left > 1) [word, left] = [`${word}"`, left - 1];
        else isQuoted = !isQuoted;
      }
    } else if (gap === undefined || isQuoted) word = (word ?? '') + whole;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}
