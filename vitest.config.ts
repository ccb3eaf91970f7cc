import { availableParallelism } from 'node:os';
import { dirname, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const [SOURCE, BUILT] = ['src', 'dist'].map((folder) => fileURLToPath(new URL(folder, import.meta.url)) + sep);

/** Tests get the built modules, as their child processes do. Node loads and runs those faster than Vitest does source. */
const builtModules: Plugin = {
  name: 'built-modules',
  enforce: 'pre',
  resolveId(specifier, importer) {
    const path = importer && specifier.startsWith('.') ? resolve(dirname(importer), specifier) : '';
    return path.startsWith(SOURCE) && path.endsWith('.js') ? BUILT + path.slice(SOURCE.length) : undefined;
  },
};

/** Unit tests that take seconds, which `npm run test:quick` leaves out along with `properties/` and `test/`. */
const SLOW = [
  'src/engines/adp/engines.test.ts',
  'src/engines/adp/policy/train-policy.test.ts',
  'src/engines/hybrid/engine.test.ts',
  'src/harness/history/shifts.test.ts',
  'src/harness/run/runner.test.ts',
  'src/io/instances.test.ts',
  'src/report/picture/picture.test.ts',
];

/** Small files can be the slowest, so they go by folder and not by size. The quick ones then fill the last gaps. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isQuick = ({ moduleId }: TestSpecification): number =>
      Number(moduleId.startsWith(SOURCE) && !SLOW.some((file) => moduleId.endsWith(file)));
    return (await super.sort(files)).sort((a, b) => isQuick(a) - isQuick(b));
  }
}

/** Most tests run their code once, so they gain from rarer collections, and on Node 20 from less eager optimisation. */
const V8_FLAGS = [
  '--min-semi-space-size=64',
  '--max-semi-space-size=64',
  ...(process.version.startsWith('v20.') ? ['--interrupt-budget=600000', '--wasm-tiering-budget=13000000'] : []),
];

export default defineConfig(({ mode }) => ({
  plugins: [builtModules],
  test: {
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
    include: mode === 'quick' ? ['src/**/*.test.ts'] : ['{src,properties,test}/**/*.test.ts'],
    exclude: mode === 'quick' ? SLOW : [],
    setupFiles: 'test/setup.ts',
    globalSetup: 'test/programs.ts',
    // One more than the cores, since many tests wait for a lock, a time limit or a process.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirst },
    // Files share a process, since loading the modules and compiling HiGHS anew costs more than most files' tests.
    isolate: false,
    execArgv: V8_FLAGS,
    // No test trusts a certificate, and each of the hundreds of processes that they start would parse the whole bundle.
    env: { NODE_EXTRA_CA_CERTS: '' },
    expect: { poll: { timeout: 10_000 } },
    restoreMocks: true,
    unstubEnvs: true,
    // Generous, since no test asserts on time and CI machines are slow.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
