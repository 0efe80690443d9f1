// Real servers, each in a process of its own and on a loopback port.
const { execFileSync, spawn } = require('node:child_process');
const { createHash, randomBytes } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

const HOST = '127.0.0.1';
const START_DEADLINE_MS = 120_000;
const APACHE_MODULES = '/usr/lib/apache2/modules';
/** Apache will not serve as root. This is Debian's `www-data`. */
const WEB_USER = 33;

const USER = { username: 'tester', password: 'plain-s3cret' };

const running = new Set();
process.on('exit', () => running.forEach((stop) => stop()));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const findProgram = (name) =>
  [...process.env.PATH.split(path.delimiter), '/usr/sbin'].map((folder) => path.join(folder, name)).find(fs.existsSync);

const programs = {
  rclone: findProgram('rclone'),
  apache: fs.existsSync(APACHE_MODULES) ? findProgram('apache2') : undefined,
  azurite: [path.join(__dirname, '../node_modules/azurite/dist/src/blob/main.js')].find(fs.existsSync),
};

/** The options of a suite that needs this server: without it the suite is skipped, except in CI. */
function needing(name) {
  const message = `${name} is not installed: run .ci/remote`;
  if (!programs[name] && process.env.CI === 'true') throw new Error(message);
  return { skip: programs[name] ? false : message };
}

/** A port that this process has just had, and that nothing listens on now. */
async function vacatedPort() {
  const server = net.createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function accepts(port) {
  const socket = net.connect(port, HOST);
  const isOpen = await once(socket, 'connect').then(Boolean, () => false);
  socket.destroy();
  return isOpen;
}

/** @param prepare Gets the port and a new folder, and gives the command. */
async function start(prepare, env = {}) {
  const port = await vacatedPort();
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-server-'));
  const directory = path.join(home, 'files');
  fs.mkdirSync(directory);
  const [program, ...args] = prepare({ port, home, directory });
  const logFile = path.join(home, 'log');
  const log = fs.openSync(logFile, 'a');
  const child = spawn(program, args, { cwd: home, env: { ...process.env, ...env }, stdio: ['ignore', log, log] });
  fs.closeSync(log);
  const exited = once(child, 'exit');
  const discard = () => {
    child.kill('SIGKILL');
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  };
  running.add(discard);

  for (const deadline = Date.now() + START_DEADLINE_MS; !(await accepts(port)); await sleep(50)) {
    if (child.exitCode !== null || Date.now() > deadline)
      throw new Error(`${program} did not start:\n${fs.readFileSync(logFile)}`);
  }
  async function kill() {
    child.kill('SIGKILL');
    await exited;
  }
  async function stop() {
    await kill();
    running.delete(discard);
    discard();
  }
  return { port, home, directory, kill, stop };
}

/** With basic authentication, under /dav. With `tls`, its certificate is `cert.pem` in its home. */
function startRclone({ tls = false, user = USER } = {}) {
  return start(({ port, home, directory }) => {
    const command = [programs.rclone, 'serve', 'webdav', directory, '--addr', `${HOST}:${port}`, '--baseurl', '/dav'];
    command.push('--user', user.username, '--pass', user.password);
    command.push('--config', path.join(home, 'rclone.conf'), '--cache-dir', path.join(home, 'cache'));
    if (!tls) return command;
    const request = `req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=${HOST}`.split(' ');
    execFileSync('openssl', [...request, '-addext', `subjectAltName=IP:${HOST}`], { cwd: home, stdio: 'ignore' });
    return [...command, '--cert', 'cert.pem', '--key', 'key.pem'];
  });
}

/** The same folder under /basic and /digest, and under /brief with digest nonces that last a second. */
function startApache() {
  return start(({ port, home, directory }) => {
    const { username, password } = USER;
    const hash = (algorithm, text, encoding) => createHash(algorithm).update(text).digest(encoding);
    fs.writeFileSync(path.join(home, 'basic'), `${username}:{SHA}${hash('sha1', password, 'base64')}\n`);
    const digest = hash('md5', `${username}:files:${password}`, 'hex');
    fs.writeFileSync(path.join(home, 'digest'), `${username}:files:${digest}\n`);

    const modules = 'mpm_event authn_core authn_file authz_core authz_user auth_basic auth_digest alias dir dav dav_fs';
    const location = (name, type, extra = '') => `
      Alias /${name} "${directory}"
      <Location /${name}>
        Dav On
        AuthType ${type}
        AuthName files
        AuthUserFile "${home}/${type}"
        Require valid-user
        ${extra}
      </Location>`;
    const configuration = `
      ServerName ${HOST}
      Listen ${HOST}:${port}
      ${modules.replace(/\w+ ?/g, (name) => `LoadModule ${name.trim()}_module ${APACHE_MODULES}/mod_${name.trim()}.so\n`)}
      User #${WEB_USER}
      Group #${WEB_USER}
      PidFile "${home}/pid"
      DefaultRuntimeDir "${home}"
      ErrorLog "${home}/log"
      DavLockDB "${home}/locks"
      ${location('basic', 'basic')}
      ${location('digest', 'digest')}
      ${location('brief', 'digest', 'AuthDigestNonceLifetime 1')}`;
    fs.writeFileSync(path.join(home, 'httpd.conf'), configuration);
    if (process.getuid() === 0) for (const folder of [home, directory]) fs.chownSync(folder, WEB_USER, WEB_USER);
    // With -X it is one process, so killing that leaves nothing behind.
    return [programs.apache, '-X', '-d', home, '-f', 'httpd.conf'];
  });
}

/** In memory, with one account whose key is new each time. */
async function startAzurite() {
  const account = { accountName: 'tester', accountKey: randomBytes(32).toString('base64') };
  const flags = ['--inMemoryPersistence', '--disableTelemetry', '--silent', '--skipApiVersionCheck'];
  const server = await start(
    ({ port }) => [process.execPath, programs.azurite, '--blobHost', HOST, '--blobPort', `${port}`, ...flags],
    { AZURITE_ACCOUNTS: `${account.accountName}:${account.accountKey}` },
  );
  return { ...server, account, endpoint: `http://${HOST}:${server.port}/${account.accountName}` };
}

module.exports = { HOST, USER, needing, startApache, startAzurite, startRclone, vacatedPort };
