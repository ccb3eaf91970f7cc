import { vi } from 'vitest';
import { InputError, messageOf } from '../src/model/errors.js';
import { Pool } from '../src/sandbox/pool.js';

const MOST_SPARES = 8;
/** Plug-ins that remember nothing between runs, and that no test edits. */
const FORGETFUL =
  /^\.\/(test\/fixtures\/(harness\/engine|simulate\/policy)|examples\/(engines\/[\w-]+|ring-family))\.js(:|$)/;

/** What a process must have been started with. Our own code reads few variables, and is told its folder. */
function surroundings(outsider) {
  const { NODE_OPTIONS, PATH, HAULBENCH_TEST_CHECKPOINT } = process.env;
  return JSON.stringify(
    outsider ? [outsider, process.cwd(), process.env] : [NODE_OPTIONS, PATH, HAULBENCH_TEST_CHECKPOINT],
  );
}

/** Processes of built-in engines and of forgetful plug-ins pass from each pool to the next, so that most tests start none. */
export class WarmPool {
  idle = [];
  closing = [];
  startedIn = new WeakMap();

  take(outsider) {
    const wanted = surroundings(outsider);
    const at = this.idle.findLastIndex((each) => each.usable && this.startedIn.get(each) === wanted);
    if (at < 0) return undefined;
    const [sandbox] = this.idle.splice(at, 1);
    sandbox.cwd = process.cwd();
    return sandbox;
  }

  keep(sandbox) {
    const { outsider } = sandbox;
    if (outsider !== undefined && !FORGETFUL.test(outsider)) return false;
    this.startedIn.set(sandbox, surroundings(outsider));
    this.idle.push(sandbox);
    if (this.idle.length > MOST_SPARES) {
      const oldest = Math.max(
        0,
        this.idle.findIndex((each) => each.outsider !== undefined),
      );
      this.closing.push(this.idle.splice(oldest, 1)[0].close());
    }
    return true;
  }
}

/** Until the test ends, pools start their own processes and leave none behind. */
export async function endSpares() {
  const { idle, closing } = Pool.spares;
  Pool.spares = undefined;
  await Promise.all([...closing, ...idle.map((sandbox) => sandbox.close())]);
}

/**
 * Until the test ends, engines, policies and families run in this process, whose code is already optimised. Nothing
 * ends them, and their files are not recorded. Only a call that asks for a fresh process gets one.
 */
export function runEnginesHere() {
  const { call } = Pool.prototype;
  return vi.spyOn(Pool.prototype, 'call').mockImplementation(async function (request, onReport, control) {
    if (control?.fresh) return call.call(this, request, onReport, control);
    const { module, name, input, timeLimit } = request;
    const work = (await import(new URL(`../dist/${module}`, import.meta.url).href))[name];
    const deadline = Date.now() + 1000 * (timeLimit ?? Number.POSITIVE_INFINITY);
    const context = { deadline, report: (message) => onReport?.(message), noteError() {} };
    try {
      return { status: 'done', value: structuredClone(await work(structuredClone(input), context)), seconds: 0 };
    } catch (error) {
      return { status: error instanceof InputError ? 'refused' : 'failed', message: messageOf(error), seconds: 0 };
    }
  });
}
