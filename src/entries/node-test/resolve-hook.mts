// The module hooks for a Node without `module.registerHooks`. It loads them in a thread of their own.
import type { InitializeHook, ResolveHook } from 'node:module';
import { redirect, type Redirection } from '../../interception/import-redirection.js';
import { OWN_URL } from '../../interception/modules/hooks/own-url.js';

let redirection: Redirection;

export const initialize: InitializeHook<Redirection> = (data) => {
  redirection = data;
};

export const resolve: ResolveHook = (specifier, context, next) => {
  const { parentURL = '' } = context;
  const isInMemory = OWN_URL.test(parentURL) && parentURL.split('?')[0] === specifier.split('?')[0];
  if (isInMemory) return { url: specifier, shortCircuit: true };
  const url = redirect(redirection, specifier, parentURL);
  return url === undefined ? next(specifier, context) : { url, format: 'module', shortCircuit: true };
};
