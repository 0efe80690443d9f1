import type { Config } from 'jest';

const config: Config = {
  roots: ['<rootDir>/src', '<rootDir>/__tests__'],
  testMatch: ['<rootDir>/__tests__/**/*.test.ts'],
  // The projects in these folders have packages of the same names.
  modulePathIgnorePatterns: ['<rootDir>/__tests__/(projects|browser|runtimes|wine)/.*/packages/'],
  transform: { '\\.ts$': 'ts-jest' },
  // Jest leaves one core idle by default, which on two cores is half of them.
  maxWorkers: '100%',
};

// Node 22 and later load this file themselves, as CommonJS, and warn of an `export`.
module.exports = config;
