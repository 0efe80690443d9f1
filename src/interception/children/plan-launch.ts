import { realSystem } from '../../backends/host/real-system';
import { quote } from '../../engine/errors/illegal-argument';
import { reportEscape } from '../escapes';
import type { Target } from '../target';
import { addCause, onlyInMemory } from './causes';
import { FollowedChild } from './followed-child';
import { twinOrAdvice } from './following';
import { possiblePaths, type Launch, type Plan } from './launch';
import { memoryDescriptorOf } from './spools';
import { isLent } from './twin/lending';

/** Throws if the child would escape, and the target refuses that. */
export function planLaunch(target: Target, launch: Launch): Plan {
  const call = `The child process ${quote(launch.words.join(' '))}`;
  const twin = twinOrAdvice(target, call);
  if (typeof twin !== 'string') return new FollowedChild(target, twin, launch, call);
  if ([launch.cwd ?? '', ...possiblePaths(launch.words)].some((path) => isLent(realSystem().path.normalize(path))))
    return { explain() {} };
  const explanation = reportEscape(target, { kind: 'child process', call, advice: twin });
  return { explain: (error) => addCause(error, () => unseenBy(target, launch), explanation) };
}

/** A sentence on the first thing that the child was given and that only memory has. */
function unseenBy(target: Target, { words, cwd = '.', stdio }: Launch): string | undefined {
  if (Array.isArray(stdio) && stdio.some(memoryDescriptorOf))
    return 'A descriptor in its stdio is of a file in memory.';
  return ['.', ...possiblePaths(words)].map((path) => onlyInMemory(target, cwd, path)).find(Boolean);
}
