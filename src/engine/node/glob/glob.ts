import { NODE } from '../../../runtime/node-version';
import type { Context } from '../context';
import { drive, promiseOf, type CallBody, type Steps } from '../forms';
import { GlobSearch, type Match } from './glob-search';

/** The sync and callback forms. */
export const glob: CallBody<Match[]> = (context, patterns, options) => {
  const start = (): GlobSearch => new GlobSearch(context, patterns, options);
  const search = NODE.globThrowsForArguments ? start() : undefined;
  return () => drive(context, allMatches(search ?? start()));
};

/** `fs.promises.glob`. It looks no further than the loop has asked for. */
export async function* globIterator(
  context: Context,
  patterns: unknown,
  options: unknown,
): AsyncGenerator<Match, void> {
  const search = new GlobSearch(context, patterns, options);
  while (!search.isDone) yield* await promiseOf(() => drive(context, search.step()));
}

function* allMatches(search: GlobSearch): Steps<Match[]> {
  const batches: Match[][] = [];
  while (!search.isDone) batches.push(yield* search.step());
  return batches.flat();
}
