// What the remote providers do without a server. __tests__/remote has the rest.
import { inspect } from 'node:util';
import { newFileSystem } from '../../../src';
import { storeConfiguration } from '../../../src/backends/kit';
import { toSettings as azureSettings } from '../../../src/backends/azure/azure-settings';
import { addressOf, endpointOf } from '../../../src/backends/azure/azure-uri';
import { containerPaths, containerPathType } from '../../../src/backends/azure/container-paths';
import { toTuning } from '../../../src/backends/remote/remote-options';
import { toSettings as webDavSettings } from '../../../src/backends/webdav/webdav-settings';
import { basesOf, normalizeUri } from '../../../src/backends/webdav/webdav-uri';

const ENDPOINT = 'https://account.example';

describe('paths with a container for a root', () => {
  const disk = newFileSystem(storeConfiguration(containerPathType, 'first:', 'second:'));
  const path = (text, ...more) => disk.getPath(text, ...more);

  test('are taken apart and put together', () => {
    const file = path('second:/', 'a//b');
    expect([file, file.getRoot(), file.getParent(), file.getFileName()].map(String)).toEqual([
      'second:/a/b',
      'second:',
      'second:/a',
      'b',
    ]);
    expect(String(path('second:/a').getParent())).toBe('second:');
    expect(String(path('second:').resolve('a/../../b').normalize())).toBe('second:/b');
    expect(String(path('second:/a').relativize('second:/b'))).toBe('../b');
    expect(String(path('second:/a').resolve('/b'))).toBe('second:/b');
    expect([path('second:'), path('a'), path('/a')].map((each) => each.isAbsolute())).toEqual([true, false, false]);
  });

  test.each(['first:a', 'a/b:', 'first:/a:b', ':', 'first::', '/first:'])('refuse the colon in %s', (text) => {
    expect(() => path(text)).toThrow(/A colon may stand only at the end of the root/);
  });

  test('resolve from the working directory', () => {
    const resolve = (...paths) => containerPaths.resolve(() => 'first:/work', paths);
    expect([resolve('a'), resolve('/a'), resolve('a', 'second:/b', '../..')]).toEqual([
      'first:/work/a',
      'first:/a',
      'second:',
    ]);
  });

  test.each(['first:', 'first:/a b/#?%+é'])('%s goes into a URI and back', (text) => {
    const address = addressOf(ENDPOINT);
    expect(endpointOf(address.toUri(text))).toBe(ENDPOINT);
    expect(address.toPath(address.toUri(text))).toBe(text);
  });
});

test('a file system has one URI, however it is spelt', () => {
  expect(endpointOf(`azb://?endpoint=${encodeURIComponent('https://Account.example:443/')}`)).toBe(ENDPOINT);
  expect(normalizeUri('webdavs://Host.example:443//a b/')).toBe('webdavs://host.example/a%20b');
  expect(basesOf('webdav://host.example/a/b')).toEqual([
    'webdav://host.example/a/b',
    'webdav://host.example/a',
    'webdav://host.example',
  ]);
});

test.each([
  [/must not hold credentials/, () => normalizeUri('webdav://user:s3cret@host.example')],
  [/no \? or #/, () => normalizeUri('webdav://host.example?token=s3cret')],
  [/A WebDAV URI is/, () => normalizeUri('webdav:///s3cret')],
  [/password must be a string/, () => webDavSettings('', { username: 'user', password: ['s3cret'] })],
  [/token must be ASCII/, () => webDavSettings('', { token: 's3cret\r\nHost: other' })],
  [/either a token or a username/, () => webDavSettings('', { token: 's3cret', username: 'user' })],
  [/need a username/, () => webDavSettings('', { password: 's3cret' })],
  [/unknown option 'passwd'/, () => webDavSettings('', { passwd: 's3cret' })],
  [/nothing after the endpoint/, () => endpointOf(`azb://?endpoint=${ENDPOINT}?sig=s3cret`)],
  [/nothing after the endpoint/, () => endpointOf(`azb://?endpoint=${ENDPOINT}&sig=s3cret`)],
  [/accountKey must be text in base64/, () => azureSettings('', { accountName: 'a', accountKey: 's3cret!' })],
  [/either accountName with accountKey/, () => azureSettings('', { accountKey: 's3cret' })],
  [/containers must be one or more/, () => azureSettings('', { sasToken: 'sig=s3cret' })],
  [/Each of containers.*'Photos'/, () => azureSettings('', { sasToken: 'sig=s3cret', containers: 'files,Photos' })],
  [/timeout must be a whole number/, () => toTuning({ timeout: 0 })],
])('a mistake in set-up is named, and its secret is not: %s', (message, action) => {
  expect(action).toThrow(message);
  try {
    action();
  } catch (error) {
    expect(inspect(error)).not.toContain('s3cret');
  }
});
