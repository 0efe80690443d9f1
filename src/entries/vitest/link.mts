// Hands Vitest's functions to the CommonJS part, which cannot import them. The entries beside it share this.
import * as vitest from 'vitest';
import type { VitestApi } from '../../testing/runners/vitest-runner.js';
import { joinVitest, matchers, snapshotSerializer } from './integration.js';

/** Vitest 4.1 moved these from `vitest/suite`, and Vitest 5 has no such module. */
async function suiteFunctions(): Promise<Pick<VitestApi, 'getCurrentSuite' | 'getHooks'>> {
  const { TestRunner } = vitest as unknown as { TestRunner?: VitestApi & { getSuiteHooks: VitestApi['getHooks'] } };
  if (TestRunner) return { getCurrentSuite: TestRunner.getCurrentSuite, getHooks: TestRunner.getSuiteHooks };
  const formerHome = 'vitest/suite';
  return (await import(/* @vite-ignore */ formerHome)) as VitestApi;
}

/** Where Vitest keeps what `vi.mock` says. */
interface Mocker {
  getDependencyMock?(id: string): { readonly type: string } | undefined;
}

function findMock(name: string): Promise<object> | undefined {
  const { __vitest_mocker__: mocker } = globalThis as { __vitest_mocker__?: Mocker };
  const mock = mocker?.getDependencyMock?.(name) ?? mocker?.getDependencyMock?.(`node:${name}`);
  return mock && mock.type !== 'autospy' ? vitest.vi.importMock<object>(`node:${name}`) : undefined;
}

export const integration = joinVitest({
  ...(await suiteFunctions()),
  describe: vitest.describe,
  testPath: () => vitest.expect.getState().testPath,
  findMock,
  hasAroundHooks: 'aroundAll' in vitest,
});

vitest.expect.extend(matchers);
vitest.expect.addSnapshotSerializer(snapshotSerializer);

export function setUp(preset?: 'unix' | 'osX' | 'windows'): Promise<void> {
  const { __vitest_worker__: state } = globalThis as { __vitest_worker__?: { ctx: { pool?: string } } };
  const { testPath } = vitest.expect.getState();
  return integration.setUp({ pool: state?.ctx.pool, testPath, importActual: vitest.vi.importActual }, preset);
}
