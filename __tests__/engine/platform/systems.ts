import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Configuration, newFileSystem } from '../../../src';
import { platforms } from '../../../src/engine/platform/platforms';

// The systems that a behaviour runs on: heapfs under each preset, and the real one. Each has
//   column                  'linux', 'windows' or 'macos'
//   fs, path, os            Node's modules
//   platform, cwd, chdir    as on `process`
//   dir                     the working directory at the start
//   uid, gid                who makes the calls
//   disk                    the FileSystem, on heapfs only
//   holdOpen(path)          opens a file as a program that shares nothing, and returns what closes it
//   shareOf()               on Windows, the root of a share and a directory on it
//   fileOnOtherVolume()     the path of one

const COLUMNS = { linux: 'linux', win32: 'windows', darwin: 'macos' };
const SHARE = '\\\\127.0.0.1\\C$';
/** libuv's flag for opening a file on Windows without sharing it. */
const UV_FS_O_EXLOCK = 0x10000000;

export const REAL_COLUMN = COLUMNS[process.platform];

export const PRESETS = [
  { name: 'unix', hasRealNames: true },
  { name: 'windows', hasRealNames: false },
  { name: 'osX', hasRealNames: false },
  { name: 'ntfs', hasRealNames: true },
  { name: 'apfs', hasRealNames: true },
];

export const otherRealVolume = [process.env.HEAPFS_OTHER_VOLUME, '/dev/shm'].find(
  (directory) => directory && fs.existsSync(directory) && fs.statSync(directory).dev !== fs.statSync(os.tmpdir()).dev,
);

export function simulatedSystem({ name }) {
  const preset = Configuration[name]();
  const { platform, user } = preset;
  const builder = preset.toBuilder().setBlockSize(4096);
  if (platform === 'win32') builder.setRoots('C:\\', 'D:\\', SHARE);
  const disk = newFileSystem(builder.build());
  const { environment } = platforms[platform];
  return {
    column: COLUMNS[platform],
    fs: disk.fs,
    path: disk.path,
    os: {
      EOL: environment.lineEnding,
      devNull: environment.nullDevice,
      tmpdir: () => environment.temporaryDirectory(user),
      homedir: () => environment.homeDirectory(user),
    },
    platform,
    cwd: () => disk.cwd(),
    chdir: (directory) => disk.chdir(directory),
    dir: disk.cwd(),
    uid: user.uid,
    gid: user.gid,
    disk,
    holdOpen(file) {
      const hold = disk.holdOpen(file);
      return () => hold.close();
    },
    shareOf() {
      disk.fs.mkdirSync(`${SHARE}\\shared`);
      return { root: SHARE, directory: '\\shared' };
    },
    fileOnOtherVolume() {
      // With one root, the null device is all that lies on another volume.
      if (platform !== 'win32') return environment.nullDevice;
      disk.fs.writeFileSync('D:\\other', '');
      return 'D:\\other';
    },
    end: () => disk.close(),
  };
}

export function realSystem(scratch) {
  // On Windows this also spells out short names such as RUNNER~1.
  const dir = fs.realpathSync.native(scratch);
  process.chdir(dir);
  let other;
  return {
    column: REAL_COLUMN,
    fs,
    path,
    os,
    platform: process.platform,
    cwd: () => process.cwd(),
    chdir: (directory) => process.chdir(directory),
    dir,
    uid: process.getuid?.(),
    gid: process.getgid?.(),
    holdOpen(file) {
      const descriptor = fs.openSync(file, REAL_COLUMN === 'windows' ? UV_FS_O_EXLOCK : 'r');
      return () => fs.closeSync(descriptor);
    },
    shareOf: () => ({ root: `\\\\127.0.0.1\\${dir[0]}$`, directory: dir.slice(2) }),
    fileOnOtherVolume() {
      other = fs.mkdtempSync(path.join(otherRealVolume, 'heapfs-'));
      fs.writeFileSync(path.join(other, 'other'), '');
      return path.join(other, 'other');
    },
    end() {
      if (other) fs.rmSync(other, { recursive: true });
    },
  };
}
