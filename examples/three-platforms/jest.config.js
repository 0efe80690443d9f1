module.exports = {
  projects: ['unix', 'osx', 'windows'].map((platform) => ({
    displayName: platform,
    setupFilesAfterEnv: [`heapfs/jest/setup/${platform}`],
    transform: {},
  })),
};
