// A workload prepares a file system, untimed, and returns the work to time. The work returns a count that depends on
// every result, which must be `expected`. `operations` is how many units it does.
const KIB = 'x'.repeat(1023) + '\n';
const MIB = 1024 * 1024;

/** Paths in `folders` folders, which exist. Flat strings, as a program's constants are. */
function layout({ fs, top, separator }, count, folders = 10) {
  const join = (...names) => Buffer.from([top, 'project', ...names].join(separator)).toString();
  for (let index = 0; index < folders; index++) fs.mkdirSync(join(`folder${index}`), { recursive: true });
  return Array.from({ length: count }, (_, index) => join(`folder${index % folders}`, `file${index}.txt`));
}

function filled(disk, count, folders) {
  const paths = layout(disk, count, folders);
  for (const path of paths) disk.fs.writeFileSync(path, KIB);
  return paths;
}

function sum(items, valueOf) {
  let total = 0;
  for (let index = 0; index < items.length; index++) total += valueOf(items[index], index);
  return total;
}

const times = (count) => Array.from({ length: count }, (_, index) => index);

const workloads = {
  'fresh file system, 20 files': {
    operations: 100,
    expected: 100 * 10,
    prepare: (_disk, subject) => () =>
      sum(times(100), () => {
        const { fs, top, separator } = subject.fresh();
        const folders = ['src', 'test'].map((name) => [top, 'project', name].join(separator));
        for (const folder of folders) {
          fs.mkdirSync(folder, { recursive: true });
          for (let index = 0; index < 10; index++)
            fs.writeFileSync(`${folder}${separator}file${index}.ts`, 'export {};\n');
        }
        return fs.readdirSync(folders[0]).length;
      }),
  },

  'write 1 KiB files': {
    operations: 2000,
    expected: 1024,
    prepare(disk) {
      const paths = layout(disk, 2000);
      return () => {
        for (const path of paths) disk.fs.writeFileSync(path, KIB);
        return disk.fs.statSync(paths.at(-1)).size;
      };
    },
  },

  'read them as text': {
    operations: 2000,
    expected: 2000 * 1024,
    prepare(disk) {
      const paths = filled(disk, 2000);
      return () => sum(paths, (path) => disk.fs.readFileSync(path, 'utf8').length);
    },
  },

  stat: {
    operations: 2000,
    expected: 2000 * 1024,
    prepare(disk) {
      const paths = filled(disk, 2000);
      return () => sum(paths, (path) => disk.fs.statSync(path).size);
    },
  },

  'exists, on a missing name': {
    operations: 2000,
    expected: 2000,
    prepare(disk) {
      const paths = layout(disk, 2000);
      return () => sum(paths, (path) => (disk.fs.existsSync(path) ? 0 : 1));
    },
  },

  'walk 3,000 files': {
    operations: 1,
    expected: 3000,
    prepare(disk) {
      const { fs, top, separator } = disk;
      filled(disk, 3000, 100);
      const walk = (folder) =>
        sum(fs.readdirSync(folder, { withFileTypes: true }), (entry) =>
          entry.isDirectory() ? walk(folder + separator + entry.name) : 1,
        );
      return () => walk(top);
    },
  },

  rename: {
    operations: 2000,
    expected: 1024,
    prepare(disk) {
      const pairs = filled(disk, 2000).map((path) => [path, Buffer.from(`${path}.bak`).toString()]);
      return () => {
        for (const [from, to] of pairs) disk.fs.renameSync(from, to);
        return disk.fs.statSync(pairs.at(-1)[1]).size;
      };
    },
  },

  'build and remove a tree': {
    operations: 10,
    expected: 10,
    prepare: (disk) => () =>
      sum(times(10), () => {
        const project = disk.top + disk.separator + 'project';
        for (const path of layout(disk, 100, 20)) disk.fs.writeFileSync(path, 'text');
        disk.fs.rmSync(project, { recursive: true });
        return disk.fs.existsSync(project) ? 0 : 1;
      }),
  },

  'append 100 bytes': {
    operations: 2000,
    expected: 200 * 100,
    prepare(disk) {
      const paths = layout(disk, 10);
      const line = KIB.slice(-100);
      return () => {
        for (let index = 0; index < 2000; index++) disk.fs.appendFileSync(paths[index % 10], line);
        return disk.fs.statSync(paths[0]).size;
      };
    },
  },

  'write and read with promises': {
    operations: 500,
    expected: 500 * 1024,
    prepare(disk) {
      const paths = layout(disk, 500);
      const { promises } = disk.fs;
      return async () => {
        let total = 0;
        for (const path of paths) {
          await promises.writeFile(path, KIB);
          total += (await promises.readFile(path, 'utf8')).length;
        }
        return total;
      };
    },
  },

  '4 KiB random I/O': {
    isBulk: true,
    operations: 2000,
    expected: 2000 * 4096,
    prepare(disk) {
      const { fs } = disk;
      const [path] = layout(disk, 1);
      fs.writeFileSync(path, Buffer.alloc(4 * MIB, 1));
      const page = Buffer.alloc(4096, 2);
      return () => {
        const fd = fs.openSync(path, 'r+');
        const total = sum(times(2000), (index) =>
          (index % 2 ? fs.readSync : fs.writeSync)(fd, page, 0, 4096, ((index * 7919) % 1024) * 4096),
        );
        fs.closeSync(fd);
        return total;
      };
    },
  },

  '16 MiB write and read': {
    isBulk: true,
    operations: 1,
    expected: 16 * MIB + 3,
    prepare(disk) {
      const [path] = layout(disk, 1);
      const data = Buffer.alloc(16 * MIB, 3);
      return () => {
        disk.fs.writeFileSync(path, data);
        const read = disk.fs.readFileSync(path);
        return read.length + read.at(-1);
      };
    },
  },
};

module.exports = { workloads, layout };
