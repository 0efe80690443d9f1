import { Configuration, directory, file, newFileSystem } from '../../../src';
import { codeOf, errorOf } from '../../support/outcome';

test('the user is not root, owns the root directory, and has the umask 022', () => {
  const { fs } = newFileSystem();
  fs.writeFileSync('/file', '');
  expect(fs.statSync('/')).toMatchObject({ uid: 1000, gid: 1000, mode: 0o40755 });
  expect(fs.statSync('/file').mode).toBe(0o100644);
  fs.chmodSync('/file', 0);
  expect(codeOf(() => fs.readFileSync('/file'))).toBe('EACCES');
});

test('the user, groups and umask come from the configuration', () => {
  const configuration = Configuration.unix()
    .toBuilder()
    .setUser({ uid: 7, gid: 8 })
    .setGroups(9)
    .setUmask(0o077)
    .build();
  const { fs } = newFileSystem(configuration, {
    files: { shared: file({ content: 'x', uid: 1, gid: 9, mode: 0o040 }) },
  });
  fs.writeFileSync('own', fs.readFileSync('shared'));
  expect(fs.statSync('own')).toMatchObject({ uid: 7, gid: 8, mode: 0o100600 });
});

test('runAs holds across awaits for its own calls, and for no others', async () => {
  const disk = newFileSystem(undefined, { files: { open: directory({ mode: 0o777 }) } });
  const { promises } = disk.fs;
  const create = async (name) => {
    await promises.writeFile(`open/${name}`, '');
    await promises.writeFile(`open/${name}-again`, '');
  };
  await Promise.all([disk.runAs(5, () => create('five')), create('usual'), disk.runAs(6, () => create('six'))]);
  const owners = ['five', 'usual', 'six'].map((name) => disk.fs.statSync(`open/${name}-again`).uid);
  expect(owners).toEqual([5, 1000, 6]);
  expect(await errorOf(() => disk.runAs(5, () => promises.mkdir('closed')))).toMatchObject({ code: 'EACCES' });
});

test('runAs applies to one file system only', () => {
  const [one, other] = [newFileSystem(), newFileSystem()];
  one.runAs(0, () => other.runAs(1000, () => [one, other].forEach((disk) => disk.fs.mkdirSync('made'))));
  expect([one, other].map((disk) => disk.fs.statSync('made').uid)).toEqual([0, 1000]);
});

test('root passes access checks, but executes only what someone may execute', () => {
  const disk = newFileSystem(undefined, { files: { data: file({ mode: 0 }), program: file({ mode: 0o001 }) } });
  const { accessSync } = disk.fs;
  const results = disk.runAs(0, () =>
    [() => accessSync('data', 6), () => accessSync('data', 1), () => accessSync('program', 1)].map(codeOf),
  );
  expect(results).toEqual(['ok', 'EACCES', 'ok']);
});
