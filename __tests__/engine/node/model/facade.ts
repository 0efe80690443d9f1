import { constants } from 'node:fs';
import { createFsFacade } from '../../../../src/interception/fs-facade';
import { PlainTarget } from '../../../../src/interception/plain-target';
import { usualDirectories } from '../../../../src/interception/usual-directories';

let target;
let facade;

/** The `node:fs` that a fixture hands out, leading to this file system. As there, one object serves each in turn. */
export function throughFacade(disk) {
  target = new PlainTarget(disk, usualDirectories(disk.configuration), { follow: [], onEscape: 'throw' });

  return (facade ??= createFsFacade({ route: () => target, constants, shown: () => target.fileSystem }));
}
