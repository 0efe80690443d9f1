import { chaiPlugin, type ChaiMatchers } from '../testing/matchers/chai-plugin';

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type -- How Chai's types grow. */
declare global {
  namespace Chai {
    interface Assertion extends ChaiMatchers<Assertion> {}
  }
}

// The module is the plugin, as Chai's plugins are, so that `require` and a default import both give it.
export = chaiPlugin;
