import { getFileAttributeView } from './attributes/attribute-views';
import { newByteChannel } from './channels/file-channel';
import {
  getAttribute,
  getLastModifiedTime,
  getOwner,
  getPosixFilePermissions,
  readAttributes,
  setAttribute,
  setLastModifiedTime,
  setOwner,
  setPosixFilePermissions,
} from './operations/attributes';
import { probeContentType } from './operations/content-type';
import { copy } from './operations/copy';
import {
  createDirectories,
  createDirectory,
  createFile,
  createLink,
  createSymbolicLink,
  readSymbolicLink,
} from './operations/create';
import { deleteFile, deleteIfExists } from './operations/delete';
import {
  exists,
  getFileStore,
  isDirectory,
  isExecutable,
  isHidden,
  isReadable,
  isRegularFile,
  isSameFile,
  isSymbolicLink,
  isWritable,
  mismatch,
  notExists,
  size,
} from './operations/facts';
import { move } from './operations/move';
import { lines, newBufferedReader, newInputStream, readAllBytes, readAllLines, readString } from './operations/read';
import { createTempDirectory, createTempFile } from './operations/temporary';
import { newBufferedWriter, newOutputStream, write, writeString } from './operations/write';
import { list, newDirectoryStream } from './walk/list';
import { find, walk } from './walk/walk';
import { walkFileTree } from './walk/walk-file-tree';

/**
 * The operations of `java.nio.file.Files`. Each acts on the file system of the `Path` that it is given, and a second
 * path may be a string. All are synchronous, and work apart from this object. A call that fails throws an `IOException`
 * with Java's name, such as `NoSuchFileException` or `AccessDeniedException`, and with Node's `code`.
 * @example
 * const notes = Files.createDirectories(disk.getPath('docs/2026')).resolve('notes.txt');
 * Files.writeString(notes, 'text');
 * assert.equal(Files.readString(Files.copy(notes, 'copy.txt')), 'text');
 * assert.throws(() => Files.size(disk.getPath('missing')), NoSuchFileException);
 */
export const Files = {
  createFile,
  createDirectory,
  createDirectories,
  createTempFile,
  createTempDirectory,
  createLink,
  createSymbolicLink,
  readSymbolicLink,
  delete: deleteFile,
  deleteIfExists,
  copy,
  move,

  readAllBytes,
  readString,
  readAllLines,
  lines,
  write,
  writeString,
  newInputStream,
  newOutputStream,
  newBufferedReader,
  newBufferedWriter,
  newByteChannel,

  exists,
  notExists,
  isDirectory,
  isRegularFile,
  isSymbolicLink,
  isHidden,
  isReadable,
  isWritable,
  isExecutable,
  isSameFile,
  size,
  mismatch,
  probeContentType,
  getFileStore,

  list,
  newDirectoryStream,
  walk,
  find,
  walkFileTree,

  readAttributes,
  getAttribute,
  setAttribute,
  getFileAttributeView,
  getLastModifiedTime,
  setLastModifiedTime,
  getOwner,
  setOwner,
  getPosixFilePermissions,
  setPosixFilePermissions,
};
