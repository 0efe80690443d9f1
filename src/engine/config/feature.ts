/** Something that a file system may lack. Using one that is switched off fails as on a volume without it. */
export const Feature = Object.freeze({
  /** Hard links. */
  LINKS: 'LINKS',
  SYMBOLIC_LINKS: 'SYMBOLIC_LINKS',
  SECURE_DIRECTORY_STREAM: 'SECURE_DIRECTORY_STREAM',
  FILE_CHANNEL: 'FILE_CHANNEL',
} as const);

export type Feature = keyof typeof Feature;
