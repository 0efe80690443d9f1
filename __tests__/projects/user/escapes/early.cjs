// Loaded before the setup entry, so it has Node's real module.
const fs = require('node:fs');
const { mkdirSync, writeFile } = fs;
const promises = { ...fs.promises };

globalThis.early = { fs, kept: { mkdirSync, writeFile, promises }, extra: require('fs-extra') };
