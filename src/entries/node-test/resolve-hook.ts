// The module hooks for a Node without `module.registerHooks`. It loads them in a thread of their own.
import type { InitializeHook, ResolveHook } from 'node:module';
import { redirect, type Redirection } from '../../interception/import-redirection';
import { OWN_URL } from '../../interception/modules/hooks/own-url';

let redirection: Redirection;

export const initialize: InitializeHook<Redirection> = (data) => {
  redirection = data;
};

export const resolve: ResolveHook = (specifier, context, next) => {
  if (OWN_URL.test(specifier)) return { url: specifier, shortCircuit: true };
  const url = redirect(redirection, specifier, context.parentURL);
  return url === undefined ? next(specifier, context) : { url, format: 'module', shortCircuit: true };
};
