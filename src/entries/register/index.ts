// heapfs/register, for `require`: as Mocha's --require, or as a setup file of Jest.
import { dirname, join } from 'node:path';
import type { FileSystem } from '../../engine/file-system/file-system';
import { register } from '../../testing/register';
import { joinJest } from '../../testing/runners/jest-integration';
import { hasCircus } from '../../testing/runners/jest-runner';

const home = dirname(__dirname);

/** The file system of this process, or under Jest of this test file: the real disk, with every change kept in memory. */
export const disk: FileSystem = register(home);

if (hasCircus()) joinJest(join(home, 'jest'));
