/** `fs.constants`. A flag that a platform lacks is absent. */
export type FsConstants = Readonly<Record<string, number | undefined>>;

export const FILE_TYPE_BITS = { file: 0o100000, directory: 0o040000, link: 0o120000, device: 0o020000 } as const;
export const DIRENT_TYPES = { file: 1, directory: 2, link: 3, device: 6 } as const;

export const COMMON_CONSTANTS = {
  UV_FS_SYMLINK_DIR: 1,
  UV_FS_SYMLINK_JUNCTION: 2,
  O_RDONLY: 0,
  O_WRONLY: 1,
  O_RDWR: 2,
  UV_DIRENT_UNKNOWN: 0,
  UV_DIRENT_FILE: DIRENT_TYPES.file,
  UV_DIRENT_DIR: DIRENT_TYPES.directory,
  UV_DIRENT_LINK: DIRENT_TYPES.link,
  UV_DIRENT_FIFO: 4,
  UV_DIRENT_SOCKET: 5,
  UV_DIRENT_CHAR: DIRENT_TYPES.device,
  UV_DIRENT_BLOCK: 7,
  S_IFMT: 0o170000,
  S_IFREG: FILE_TYPE_BITS.file,
  S_IFDIR: FILE_TYPE_BITS.directory,
  S_IFCHR: FILE_TYPE_BITS.device,
  S_IFIFO: 0o010000,
  S_IFLNK: FILE_TYPE_BITS.link,
  S_IRUSR: 0o400,
  S_IWUSR: 0o200,
  F_OK: 0,
  R_OK: 4,
  W_OK: 2,
  X_OK: 1,
  UV_FS_COPYFILE_EXCL: 1,
  COPYFILE_EXCL: 1,
  UV_FS_COPYFILE_FICLONE: 2,
  COPYFILE_FICLONE: 2,
  UV_FS_COPYFILE_FICLONE_FORCE: 4,
  COPYFILE_FICLONE_FORCE: 4,
} as const;

export const POSIX_CONSTANTS = {
  ...COMMON_CONSTANTS,
  UV_FS_O_FILEMAP: 0,
  S_IFBLK: 0o060000,
  S_IFSOCK: 0o140000,
  S_IRWXU: 0o700,
  S_IXUSR: 0o100,
  S_IRWXG: 0o070,
  S_IRGRP: 0o040,
  S_IWGRP: 0o020,
  S_IXGRP: 0o010,
  S_IRWXO: 0o007,
  S_IROTH: 0o004,
  S_IWOTH: 0o002,
  S_IXOTH: 0o001,
} as const;
