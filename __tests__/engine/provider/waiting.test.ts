import { blocking, canWait, once, repeat, waitFor, withoutBlocking } from '../../../src/engine/provider/waiting';

const later = (value) => () => new Promise((resolve) => setImmediate(resolve, value));

test('a step that never waits gives its result at once', () => {
  expect(withoutBlocking(() => once('sum', () => 1 + 1))).toBe(2);
});

test('each effect happens once, however often the step waits, and none while it unwinds', async () => {
  const log = [];
  const effect = (name) => once(name, () => log.push(name));
  const result = withoutBlocking(() => {
    effect('open');
    try {
      const first = waitFor(later('a'));
      effect('write');
      return first + waitFor(later('b'));
    } finally {
      effect('close');
    }
  });
  expect(log).toEqual(['open']);
  expect(await result).toBe('ab');
  expect(log).toEqual(['open', 'write', 'close']);
});

test('an effect inside another with the same label is not taken for it', async () => {
  const outer = () => once('stat', () => once('stat', () => 'inner') + waitFor(later(' and outer')));
  expect(await withoutBlocking(outer)).toBe('inner and outer');
});

test('a rejected wait throws where it was awaited', async () => {
  const step = () => waitFor(() => Promise.reject(new Error('refused')));
  await expect(withoutBlocking(step)).rejects.toThrow('refused');
});

test('a step that gives up on its second run still cleans up', async () => {
  const log = [];
  let isAborted = false;
  const result = withoutBlocking(() => {
    once('open', () => log.push('open'));
    try {
      if (isAborted) throw new Error('aborted');
      once('read', () => waitFor(later()));
    } finally {
      once('close', () => log.push('close'));
    }
  });
  isAborted = true;
  await expect(result).rejects.toThrow('aborted');
  expect(log).toEqual(['open', 'close']);
});

test('only a step can wait', () => {
  expect([canWait(), withoutBlocking(canWait), withoutBlocking(() => blocking(canWait))]).toEqual([false, true, false]);
  expect(() => waitFor(later())).toThrow('Ask canWait() first');
});

test('a loop does not go through its finished turns again after a wait', async () => {
  let turns = 0;
  const start = () => [];
  const turn = (values) => {
    turns++;
    return values.push(waitFor(async () => values.length)) < 100;
  };
  expect(await withoutBlocking(() => repeat(start, turn))).toEqual([...Array(100).keys()]);
  expect(turns).toBe(200);
});
