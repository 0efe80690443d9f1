/* eslint-disable @typescript-eslint/no-require-imports */
// Node's modules as whole objects. For a default import the bundler would make a getter for each member, in every test file.
import type Fs from 'node:fs';
import type NodeModule from 'node:module';
import type Os from 'node:os';
import type Path from 'node:path';
import type Url from 'node:url';

export const fs = require('node:fs') as typeof Fs;
export const Module = require('node:module') as typeof NodeModule;
export const os = require('node:os') as typeof Os;
export const path = require('node:path') as typeof Path;
export const url = require('node:url') as typeof Url;
