module.exports = {
  setupFilesAfterEnv: ['heapfs/jest/setup'],
  transform: {},
};
