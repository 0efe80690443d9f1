import type { Buffer } from 'node:buffer';
import { Failure } from '../../engine/errors/failure';
import { IOException } from '../../engine/errors/io-exceptions';
import { MemoryProvider } from '../../engine/memory/memory-provider';
import type { Provider } from '../../engine/provider/provider';
import { ReadOnlyProvider } from '../wrappers/read-only-provider';
import type { ArchiveFile } from './archive-file';
import { indexArchive } from './archive-index';
import { archiveSource } from './archive-source';
import { ArchiveReader } from './format/archive-reader';
import type { Entry } from './format/records';
import { whileHandling } from './format/zip-exception';
import { isMultiRelease, showRelease } from './multi-release';
import type { ZipSettings } from './zip-options';
import { zipConfiguration, zipPlatform } from './zip-platform';
import { ZipProvider } from './zip-provider';

/** The provider for an archive. It closes the file when it is closed itself, or now if it throws. */
export function openArchive(file: ArchiveFile, settings: ZipSettings): Provider {
  try {
    return whileHandling(`Cannot open ${file.name}`, () => open(file, settings));
  } catch (error) {
    file.close();
    throw error;
  }
}

function open(file: ArchiveFile, settings: ZipSettings): Provider {
  const reader = new ArchiveReader(file);
  const read = (entry: Entry): Buffer => reader.read(entry, settings.maxEntrySize);
  const root = indexArchive(reader.entries, settings.codePage);
  const { release, accessMode } = settings;
  const showsRelease = release !== undefined && isMultiRelease(root, read);
  if (showsRelease) showRelease(root, release);

  let obstacle: string | undefined;
  if (accessMode === 'readOnly') obstacle = "it was opened with accessMode 'readOnly'";
  else if (showsRelease) obstacle = 'it is a multi-release JAR that was opened with releaseVersion';
  else obstacle = file.whyNotReplaceable();
  if (obstacle && accessMode === 'readWrite') {
    throw new IOException(`Cannot open ${file.name} with accessMode 'readWrite': ${obstacle}.`, 'EROFS');
  }

  const memory = MemoryProvider.create(zipConfiguration(file, settings), zipPlatform(settings));
  memory.change('/', { mode: settings.defaultModes.directory }, true);
  memory.mount('/', archiveSource(root, read, settings, file.clock()));
  const provider = new ZipProvider(memory, file, reader, settings);
  if (obstacle === undefined) return provider;
  return new ReadOnlyProvider(provider, Failure.readOnlyFileSystem.because(`${file.name} is read-only: ${obstacle}`));
}
