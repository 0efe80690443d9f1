/** For Playwright. Chromium looks up no name and reaches nothing but loopback. */
export const launchOptions = {
  executablePath: process.env.HEAPFS_CHROMIUM,
  headless: true,
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-quic',
    '--disable-sync',
    '--no-first-run',
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  ],
};
