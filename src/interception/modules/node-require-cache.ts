// Shows each test its own modules in Node's one `require.cache`, through a getter at each of their paths.
import { realSystem } from '../../backends/host/real-system';
import { loadingTarget } from './hooks/loading-target';
import type { OwnModule } from './locate';
import { ModuleSpace } from './module-space';

/** One path of the cache. */
interface Slot {
  readonly spaces: Set<ModuleSpace>;
  readonly get: () => unknown;
  readonly set: (module: NodeJS.Module) => void;
  /** The module from the real disk at that path, which all others see. */
  real: NodeJS.Module | undefined;
}

const { _cache: cache } = realSystem().modules.Module as unknown as { _cache: NodeJS.Dict<NodeJS.Module> };
const slots = new Map<string, Slot>();
let uses = 0;

/** It grows whenever a module of a space is asked for. */
export function countUses(): number {
  return uses;
}

export function cachedModule({ space, file }: OwnModule): NodeJS.Module | undefined {
  uses++;
  const slot = slots.get(file);
  if (slot && !isShown(file, slot)) {
    // A program has deleted it. If that cannot have been this test, it may have been any of the others.
    for (const each of space.required.has(file) ? [space] : slot.spaces) each.required.delete(file);
    show(file, slot);
  }
  return space.required.get(file);
}

export function addToRequireCache(own: OwnModule, module: NodeJS.Module): void {
  const { space, file } = own;
  const slot = slots.get(file) ?? newSlot(file);
  if (!slot.spaces.has(space)) space.target.whenEnded(() => removeFromRequireCache(own));
  if (slot.real === module) slot.real = undefined;
  slot.spaces.add(space);
  space.required.set(file, module);
}

export function removeFromRequireCache({ space, file }: OwnModule): void {
  const siblings = (Reflect.get(space.required.get(file) ?? {}, 'parent') as NodeJS.Module | undefined)?.children ?? [];
  const index = siblings.indexOf(space.required.get(file)!);
  if (index !== -1) siblings.splice(index, 1);
  space.required.delete(file);
  const slot = slots.get(file);
  if (!slot?.spaces.delete(space) || slot.spaces.size > 0) return;
  slots.delete(file);
  if (!isShown(file, slot)) return;
  delete cache[file];
  if (slot.real) cache[file] = slot.real;
}

function newSlot(file: string): Slot {
  const holder = (): ModuleSpace | undefined => {
    const target = loadingTarget();
    const space = target && ModuleSpace.of(target);
    return space && slot.spaces.has(space) ? space : undefined;
  };
  const slot: Slot = {
    spaces: new Set(),
    get: () => (holder() ? (uses++, holder()!.required.get(file)) : slot.real),
    set: (module) => void (holder()?.required.set(file, module) ?? (slot.real = module)),
    real: undefined,
  };
  slots.set(file, slot);
  show(file, slot);
  return slot;
}

function show(file: string, slot: Slot): void {
  slot.real = cache[file];
  Object.defineProperty(cache, file, { get: slot.get, set: slot.set, enumerable: true, configurable: true });
}

function isShown(file: string, slot: Slot): boolean {
  return Reflect.getOwnPropertyDescriptor(cache, file)?.get === slot.get;
}
