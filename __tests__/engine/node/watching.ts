let count = 0;

/**
 * Waits until all events so far have been delivered. Linux has one queue for all watchers, so they have once a
 * change made now has been heard. The second round is for what listeners have done meanwhile.
 */
export async function settle(fs, dir) {
  for (let round = 0; round < 2; round++) {
    const marker = `${dir}/marker-${count++}`;
    fs.writeFileSync(marker, '');
    await new Promise((resolve) => {
      const watcher = fs.watch(marker, () => resolve(watcher.close()));
      fs.chmodSync(marker, 0o600);
    });
    fs.unlinkSync(marker);
  }
}

/** Watches `path` while `steps` run one by one, and gives the events of each. They must leave `dir` itself unwatched. */
export async function eventsOf(fs, dir, path, options, steps) {
  let events = [];
  const watcher = fs.watch(path, options, (type, name) => events.push(`${type} ${name}`));
  const results = [];
  for (const step of steps) {
    step();
    await settle(fs, dir);
    results.push(events);
    events = [];
  }
  watcher.close();
  return results;
}
