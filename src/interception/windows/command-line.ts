// Reads the command line that `cmd.exe /c` is given. It knows variables, quotes, carets and operators, and no more of the language.

/** A word, or one of `&&`, `|`, `>` and their like. */
export interface Token {
  readonly text: string;
  readonly isOperator: boolean;
}

/** What `cmd.exe` sees: a quoted stretch, an escaped character, an operator, or other text. */
const OF_SHELL = /("[^"]*"?)|\^(.?)|(\d?>>?&\d|\d?>>?|&&?|\|\|?|<)|([^"^&|<>\d]+|\d)/gsy;
/** What a program then sees: backslashes before a quote, a gap, or another character. */
const OF_PROGRAM = /(\\*)"|([ \t]+)|./gs;
/** Stands for an escaped space in a program's name, which unlike one in an argument does not end the word. */
const KEPT_SPACE = '\0';

/** `%cd:~,%` is an empty part of a variable, with which cross-spawn breaks up what would be another's name. */
const VARIABLE = /%(\w+|cd:~,)%/g;

export type Variables = Readonly<Record<string, string | undefined>>;

export function tokensOf(given: string, variables: Variables): Token[] {
  const valueOf = (name: string): string | undefined =>
    Object.entries(variables).find(([each]) => each.toUpperCase() === name.toUpperCase())?.[1];
  const line = given.replace(VARIABLE, (whole, name: string) => (name === 'cd:~,' ? '' : (valueOf(name) ?? whole)));
  const tokens: Token[] = [];
  let command = '';
  const endCommand = (): void => {
    for (const word of wordsOf(command)) tokens.push({ text: word.replaceAll(KEPT_SPACE, ' '), isOperator: false });
    command = '';
  };
  for (const [whole, , escaped, operator] of line.matchAll(OF_SHELL)) {
    if (operator !== undefined) {
      endCommand();
      tokens.push({ text: operator, isOperator: true });
    } else if (escaped === ' ' && !command.trimStart().includes(' ')) command += KEPT_SPACE;
    else command += escaped ?? whole;
  }
  endCommand();
  return tokens;
}

/** Before a quote, two backslashes stand for one, and an odd one makes the quote part of the word. */
function wordsOf(command: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let isQuoted = false;
  for (const [whole, backslashes, gap] of command.matchAll(OF_PROGRAM)) {
    if (backslashes !== undefined) {
      const isLiteral = backslashes.length % 2 === 1;
      word = (word ?? '') + '\\'.repeat(backslashes.length >> 1) + (isLiteral ? '"' : '');
      if (!isLiteral) isQuoted = !isQuoted;
    } else if (gap === undefined || isQuoted) word = (word ?? '') + whole;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}
