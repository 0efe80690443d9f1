import { quote } from '../../engine/errors/illegal-argument';
import { reportEscape } from '../escapes';
import { isMemoryDescriptor } from '../real-disk';
import type { Target } from '../target';
import { addCause, FOLLOW_ADVICE, onlyInMemory } from './causes';
import type { Launch, Plan } from './launch';

/** Throws if the child would escape, and the target refuses that. */
export function planLaunch(target: Target, launch: Launch): Plan {
  const call = `The child process ${quote(launch.words.join(' '))}`;
  const explanation = reportEscape(target, { kind: 'child process', call, advice: FOLLOW_ADVICE });
  return { explain: (error) => addCause(error, () => unseenBy(target, launch), explanation) };
}

/** A sentence on the first thing that the child was given and that only memory has. */
function unseenBy(target: Target, { words, cwd = '.', stdio }: Launch): string | undefined {
  const entries = Array.isArray(stdio) ? (stdio as ({ fd?: unknown } | null)[]) : [];
  if (entries.some((entry) => isMemoryDescriptor(entry?.fd ?? entry)))
    return 'A descriptor in its stdio is of a file in memory.';
  return ['.', ...possiblePaths(words)].map((path) => onlyInMemory(target, cwd, path)).find(Boolean);
}

/** Each argument, and each part of one that a shell or an option such as `--out=a` could take for a path. */
function possiblePaths(words: readonly string[]): string[] {
  return [...new Set(words.flatMap((word) => [word, ...word.split(/[\s"'`=;|&<>(),]+/)]))].filter(Boolean);
}
