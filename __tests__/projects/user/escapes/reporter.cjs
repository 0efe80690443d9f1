// A reporter of the project's own, which Jest calls in the process of the tests, while they run.
const { appendFileSync, readFileSync, rmSync } = require('node:fs');

const log = `${process.env.HEAPFS_CANARY}/results`;

module.exports = class {
  onTestCaseResult() {
    appendFileSync(log, '.');
  }

  onRunComplete() {
    console.log(`The reporter logged ${readFileSync(log).length} results.`);
    rmSync(log);
  }
};
