import { execFile } from 'node:child_process';
import path from 'node:path';
import { startedAsRoot } from '../../../support/real-user';

function fuzz(...args) {
  return new Promise((resolve) => {
    execFile(process.execPath, [path.join(__dirname, 'run.cjs'), ...args], (_error, out, err) => resolve(out + err));
  });
}

const onLinux = process.platform === 'linux' ? test : test.skip;
const asRoot = startedAsRoot ? onLinux : test.skip;

onLinux(
  'random sequences of calls agree with the kernel',
  async () => {
    expect(await fuzz('--sequences', '300')).toMatch(/^300 sequences agree/);
  },
  120_000,
);

onLinux(
  'so do those through the node:fs of a fixture',
  async () => {
    expect(await fuzz('--sequences', '150', '--seed', '2', '--facade')).toMatch(/^150 sequences agree/);
  },
  120_000,
);

asRoot(
  'random sequences by several users, root among them, agree with the kernel',
  async () => {
    expect(await fuzz('--sequences', '200', '--users')).toMatch(/^200 sequences agree/);
  },
  120_000,
);
