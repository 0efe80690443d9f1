// The usual programs of Linux that Windows and macOS come without. A test with `stockSystem` cannot start them.
import { realSystem } from '../backends/host/real-system';
import type { PlatformName } from '../engine/platform/platform';
import { findCaller } from './callers';
import { currentTarget } from './target';

const ONLY_ON_LINUX = `apt-get flock free getent ip journalctl ldd lsblk lscpu nproc pidof setsid shuf ss systemctl tac
  watch wget xdg-open`;
const ON_EVERY_UNIX = `awk basename bash cat chmod chown cp cut df diff dirname du env false grep gzip head id kill killall
  ln ls lsof mktemp mv nohup pgrep pkill printf ps pwd readlink realpath rm sed seq sh sleep stat tail tee test touch tr
  true uname uniq unzip wc which xargs zip`;

const LACKING: Readonly<Record<PlatformName, readonly string[]>> = {
  linux: [],
  darwin: `${ONLY_ON_LINUX} timeout`.split(/\s+/),
  win32: `${ONLY_ON_LINUX} ${ON_EVERY_UNIX}`.split(/\s+/),
};

/** The programs that the calling test cannot start. */
export function lackingPrograms(): readonly string[] {
  const target = currentTarget();
  if (!target?.reach.stockSystem || findCaller().caller === 'tool') return [];
  const { platform } = target.fileSystem.configuration;
  return platform === realSystem().platform ? [] : LACKING[platform];
}

/** @param program A name, or a path such as `/bin/sh`. */
export function isLacking(program: string): boolean {
  return lackingPrograms().includes(program.replace(/^(?:\/usr)?\/s?bin\//, ''));
}

/** The same command for a POSIX shell, in which those programs are not found. */
export function withoutLackingPrograms(command: string): string {
  const named = lackingPrograms().filter((name) => command.includes(name));
  const fail = (name: string): string => `/bin/sh -c "echo /bin/sh: ${name}: command not found >&2; exit 127"`;
  // An alias holds from the next line on.
  return [...named.map((name) => `alias ${name}='${fail(name)}'`), command].join('\n');
}
