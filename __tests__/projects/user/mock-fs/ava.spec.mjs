import test from 'ava';
import declare from './imports.mjs';

declare((title, body) => test.serial(title, (t) => t.notThrowsAsync(body)));
