const scenarios = ['reach', 'libraries', 'isolation', 'each-platform'].map((name) => require(`./${name}.cjs`));

/** Declares the tests that are the same in every runner. */
module.exports = (runner) => scenarios.forEach((declare) => declare(runner));
