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
/** Where .ci/remote has unpacked those of Debian's packages that are not installed. */
const UNPACKED = process.env.HEAPFS_SERVERS ?? '';
/** Root would be allowed to write anywhere, so web servers run as Debian's `www-data` instead. */
const WEB_USER = 33;

const USER = { username: 'tester', password: 'plain-s3cret' };

const hash = (algorithm, text, encoding) => createHash(algorithm).update(text).digest(encoding);
const PASSWORD_DIGEST = hash('md5', `${USER.username}:files:${USER.password}`, 'hex');

const running = new Set();
process.on('exit', () => running.forEach((stop) => stop()));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** The file of a Debian package that is installed as `file`, where `*` in the last name stands for a version. */
function debianFile(file) {
  const name = new RegExp(`^${path.basename(file).replaceAll('.', '\\.').replace('*', '[\\d.]+')}$`);
  const folders = [UNPACKED, ''].map((root) => root + path.dirname(file)).filter(fs.existsSync);
  const filesIn = (folder) => fs.readdirSync(folder).map((each) => path.join(folder, each));
  return folders.flatMap(filesIn).find((each) => name.test(path.basename(each)));
}

const programs = {
  rclone: process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, 'rclone'))
    .find(fs.existsSync),
  apache: debianFile('/usr/sbin/apache2'),
  nginx: debianFile('/usr/lib/nginx/modules/ngx_http_dav_ext_module.so') && debianFile('/usr/sbin/nginx'),
  lighttpd: debianFile('/usr/lib/lighttpd/mod_webdav.so') && debianFile('/usr/sbin/lighttpd'),
  sabre: debianFile('/usr/share/php/Sabre/DAV') && debianFile('/usr/sbin/apache2') && debianFile('/usr/sbin/php-fpm*'),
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
async function start(prepare, { env, ...user } = {}) {
  const port = await vacatedPort();
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-server-'));
  const directory = path.join(home, 'files');
  fs.mkdirSync(directory);
  const [program, ...args] = prepare({ port, home, directory });
  const logFile = path.join(home, 'log');
  const log = fs.openSync(logFile, 'a');
  if (user.uid) for (const each of [home, directory, logFile]) fs.chownSync(each, user.uid, user.gid);
  const options = { cwd: home, env: { ...process.env, ...env }, stdio: ['ignore', log, log], ...user };
  // In a process group of its own, so that its workers end with it.
  const child = spawn(program, args, { ...options, detached: true });
  const end = () => child.exitCode ?? child.signalCode ?? process.kill(-child.pid, 'SIGKILL');
  fs.closeSync(log);
  const exited = once(child, 'exit');
  const discard = () => {
    end();
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  };
  running.add(discard);

  for (const deadline = Date.now() + START_DEADLINE_MS; !(await accepts(port)); await sleep(50)) {
    if (child.exitCode !== null || Date.now() > deadline)
      throw new Error(`${program} did not start:\n${fs.readFileSync(logFile)}`);
  }
  async function kill() {
    end();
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

/** @param configure Like `prepare`, but gives the text of a configuration file. Its path ends the command. */
function startWebServer(command, configure) {
  const libraries = path.join(UNPACKED || '/', 'usr/lib', `${os.machine()}-linux-gnu`);
  const user = process.getuid() === 0 ? { uid: WEB_USER, gid: WEB_USER } : {};
  return start(
    (place) => {
      const file = path.join(place.home, 'configuration');
      fs.writeFileSync(path.join(place.home, 'plain'), `${USER.username}:${USER.password}\n`);
      fs.writeFileSync(
        path.join(place.home, 'basic'),
        `${USER.username}:{SHA}${hash('sha1', USER.password, 'base64')}\n`,
      );
      fs.writeFileSync(path.join(place.home, 'digest'), `${USER.username}:files:${PASSWORD_DIGEST}\n`);
      fs.writeFileSync(file, configure(place));
      return [...command, file];
    },
    { env: { LD_LIBRARY_PATH: libraries }, ...user },
  );
}

function startApacheWith(modules, configure) {
  const load = (name) => `LoadModule ${name}_module ${debianFile(`/usr/lib/apache2/modules/mod_${name}.so`)}`;
  return startWebServer(
    [programs.apache, '-X', '-d', '.', '-f'],
    (place) => `
      ServerName ${HOST}
      Listen ${HOST}:${place.port}
      ${['mpm_event', 'authz_core', ...modules].map(load).join('\n')}
      PidFile "${place.home}/pid"
      DefaultRuntimeDir "${place.home}"
      ErrorLog "${place.home}/log"
      ${configure(place)}`,
  );
}

/** The same folder under /basic and /digest, and under /brief with digest nonces that last a second. */
function startApache() {
  const modules = 'authn_core authn_file authz_user auth_basic auth_digest alias dir dav dav_fs'.split(' ');
  return startApacheWith(modules, ({ home, directory }) => {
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
    return `
      DavLockDB "${home}/locks"
      ${location('basic', 'basic')}
      ${location('digest', 'digest')}
      ${location('brief', 'digest', 'AuthDigestNonceLifetime 1')}`;
  });
}

/** With basic authentication. With `readOnly` it only lists and reads, and without `locks` it has no LOCK. */
function startNginx({ readOnly = false, locks = true } = {}) {
  return startWebServer(
    [programs.nginx, '-e', 'stderr', '-p', '.', '-c'],
    ({ port, home, directory }) => `
      load_module ${debianFile('/usr/lib/nginx/modules/ngx_http_dav_ext_module.so')};
      daemon off;
      master_process off;
      pid ${home}/pid;
      events {}
      http {
        access_log off;
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${home}/${use};`).join(' ')}
        dav_ext_lock_zone zone=locks:1m;
        server {
          listen ${HOST}:${port};
          root ${directory};
          auth_basic files;
          auth_basic_user_file ${home}/basic;
          client_max_body_size 0;
          dav_methods ${readOnly ? 'off' : 'PUT DELETE MKCOL COPY MOVE'};
          dav_ext_methods PROPFIND OPTIONS ${locks ? 'LOCK UNLOCK; dav_ext_lock zone=locks' : ''};
        }
      }`,
  );
}

/** With digest authentication. */
function startLighttpd() {
  return startWebServer(
    [programs.lighttpd, '-D', '-m', path.dirname(debianFile('/usr/lib/lighttpd/mod_webdav.so')), '-f'],
    ({ port, home, directory }) => `
      server.modules = ("mod_auth", "mod_authn_file", "mod_webdav")
      server.bind = "${HOST}"
      server.port = ${port}
      server.document-root = "${directory}"
      server.upload-dirs = ("${home}")
      auth.backend = "plain"
      auth.backend.plain.userfile = "${home}/plain"
      auth.require = ("/" => ("method" => "digest", "realm" => "files", "require" => "valid-user"))
      webdav.activate = "enable"
      webdav.sqlite-db-name = "${home}/locks"
      `,
  );
}

/** sabre/dav in PHP-FPM behind Apache, with digest authentication, under /dav. */
async function startSabre() {
  const extensions = ['opcache', 'ctype', 'dom', 'mbstring', 'simplexml', 'xml'].map((name) => {
    const folders = [UNPACKED, ''].map((root) => `${root}/usr/lib/php`).filter(fs.existsSync);
    const files = folders.flatMap((folder) => fs.readdirSync(folder).map((api) => `${folder}/${api}/${name}.so`));
    return ['-d', `${name === 'opcache' ? 'zend_' : ''}extension=${files.find(fs.existsSync)}`];
  });
  const php = await startWebServer([programs.sabre, '-F', '-n', ...extensions.flat(), '-y'], ({ port, home }) => {
    fs.copyFileSync(path.join(__dirname, 'sabre.php'), path.join(home, 'sabre.php'));
    return `
      [global]
      error_log = ${home}/log
      [files]
      listen = ${HOST}:${port}
      pm = static
      pm.max_children = 4
      php_value[include_path] = ${UNPACKED}/usr/share/php:/usr/share/php
      php_flag[display_errors] = off`.replace(/^ +/gm, '');
  });
  const apache = await startApacheWith(
    ['proxy', 'proxy_fcgi', 'alias'],
    () => `
      Alias /dav "${php.home}/sabre.php"
      <Directory "${php.home}">
        CGIPassAuth On
        SetHandler proxy:fcgi://${HOST}:${php.port}
      </Directory>`,
  );
  return { ...apache, directory: php.directory, stop: () => Promise.all([apache.stop(), php.stop()]) };
}

/** In memory, with one account whose key is new each time. */
async function startAzurite() {
  const account = { accountName: 'tester', accountKey: randomBytes(32).toString('base64') };
  const flags = ['--inMemoryPersistence', '--disableTelemetry', '--silent', '--skipApiVersionCheck'];
  const server = await start(
    ({ port }) => [process.execPath, programs.azurite, '--blobHost', HOST, '--blobPort', `${port}`, ...flags],
    { env: { AZURITE_ACCOUNTS: `${account.accountName}:${account.accountKey}` } },
  );
  return { ...server, account, endpoint: `http://${HOST}:${server.port}/${account.accountName}` };
}

module.exports = {
  HOST,
  USER,
  needing,
  startApache,
  startAzurite,
  startLighttpd,
  startNginx,
  startRclone,
  startSabre,
  vacatedPort,
};
