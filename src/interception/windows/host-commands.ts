// What the host must run, to do what a command does on Windows.
import type { Variables } from '../environment';
import { lackingPrograms } from '../lacking-programs';
import type { View } from '../view';
import { tokensOf, type Token } from './command-line';
import { toHostArgument, toHostPath } from './host-paths';
import { BATCH_FILE, isCommandOfPackage, isUnknownToShell, programAt } from './programs';

/** What a command is started with. */
export interface Start {
  readonly view: View;
  readonly cwd: string;
  /** The child's, with a `PATH` that the host can search. */
  readonly variables: Variables;
}

export const COMMAND_PROMPT = /(?:^|[\\/])cmd(?:\.exe)?$/i;

const HOST_SHELL = '/bin/sh';
const PROGRAM_ENDING = /\.(?:cmd|bat|exe|com)$/i;
/** Those commands of `cmd.exe` that only a shell can run, with the names that the host's shell has for them. */
const BUILT_INS = new Map(Object.entries({ cd: 'cd', exit: 'exit', set: 'export' }));

/** For a program that is started without a shell. It may be `cmd.exe`. */
export function toHostWords(start: Start, [program = '', ...args]: readonly string[], isVerbatim: boolean): string[] {
  const { view, variables } = start;
  const option = COMMAND_PROMPT.test(program) ? args.findIndex((word) => /^[/-]c$/i.test(word)) : -1;
  if (option < 0) {
    const file = programAt(view, program) ?? toHostArgument(view, program.replace(/\.exe$/i, ''));
    return [file, ...args.map((word) => toHostArgument(view, word))];
  }

  const given = args.slice(option + 1);
  // Node gives `-c` and a whole line to what `shell` names.
  const isLine = isVerbatim || given.length === 1;
  const line = given
    .map((word) => (isLine || !/[\s"]|^$/.test(word) ? word : JSON.stringify(word).replace(/\\\\/g, '\\')))
    .join(' ');
  const losesQuotes = args.slice(0, option).some((word) => /^\/s$/i.test(word));
  const tokens = read(losesQuotes ? line.replace(/^"(.*)"$/s, '$1') : line, variables);
  const needsShell = (token: Token): boolean => token.kind === 'operator' || inPlaceOf(start, token) !== undefined;
  if (tokens.length === 0 || tokens.some(needsShell)) return [HOST_SHELL, '-c', toShellLine(start, tokens)];
  return tokens.map((token) => toHostWord(view, token));
}

/**
 * Rewrites a command for the host's shell. If `ComSpec` names `cmd.exe`, or with `stockSystem`, the whole command is
 * read as `cmd.exe` reads it. Otherwise only the name of its first program is translated.
 */
export function toHostCommand(start: Start, command: string): string {
  const { view, variables } = start;
  if (COMMAND_PROMPT.test(process.env.ComSpec ?? '') || lackingPrograms().length > 0)
    return toShellLine(start, read(command, variables));
  const [whole = '', quoted, bare] = /^\s*(?:"([^"]*)"|([^\s"'&|<>;()$`]+)(?=\s|$))/.exec(command) ?? [];
  const program = quoted ?? bare ?? '';
  const mistaken = view.fileSystem && nameBeforeOption(bare ?? '');
  if (mistaken) return notRecognized(mistaken);
  const ofHost = toHostProgram(view, program);
  return ofHost === program ? command : shellQuote(ofHost) + command.slice(whole.length);
}

function read(line: string, variables: Variables): Token[] {
  const directories = variables.PATH?.split(':') ?? [];
  return tokensOf(line, variables, (name) => BATCH_FILE.test(name) || isCommandOfPackage(name, directories));
}

function toShellLine(start: Start, tokens: readonly Token[]): string {
  const inShell = (token: Token): string =>
    token.kind === 'operator'
      ? token.text.replace(/^&$/, ';')
      : (inPlaceOf(start, token) ?? shellQuote(toHostWord(start.view, token)));
  return tokens.map(inShell).join(' ');
}

/** What the host's shell needs in place of a program that is not simply started. */
function inPlaceOf({ view, cwd }: Start, { kind, text, isQuoted }: Token): string | undefined {
  if (kind !== 'program') return undefined;
  const builtIn = BUILT_INS.get(text.toLowerCase());
  // A test without a file system of its own may start whatever the host can.
  if (builtIn || !view.fileSystem) return builtIn;
  const mistaken = isQuoted ? undefined : nameBeforeOption(text);
  return mistaken || isUnknownToShell(view, text, cwd) ? notRecognized(mistaken ?? text) : undefined;
}

/** To `cmd.exe` a slash starts an option and `=` ends a word, so it reads `./tool` as `.`, and `NAME=1` as `NAME`. */
function nameBeforeOption(program: string): string | undefined {
  return /^([\w.@-]+)[/=]/.exec(program)?.[1];
}

/** A command that fails as `cmd.exe` does, whatever arguments follow. */
function notRecognized(name: string): string {
  const message = `'${name}' is not recognized as an internal or external command,\noperable program or batch file.`;
  return `${HOST_SHELL} -c 'echo "$0" >&2; exit 1' ${shellQuote(message)}`;
}

function toHostWord(view: View, { kind, text }: Token): string {
  if (kind === 'program') return toHostProgram(view, text);
  if (kind === 'argument') return toHostArgument(view, text);
  // Windows has no such directory, and the host has none of this name.
  if (text === '/dev/null') return '\\dev/null';
  return /^(?:\\\\\.\\)?nul$/i.test(text) ? '/dev/null' : toHostPath(view, text);
}

function toHostProgram(view: View, program: string): string {
  return programAt(view, program) ?? toHostPath(view, program.replace(PROGRAM_ENDING, ''));
}

function shellQuote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
