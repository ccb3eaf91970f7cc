import { writeSync } from 'node:fs';
import { frameOf, MESSAGE_FD, type Message } from '../channel.js';

/** On older Node the module hooks send from a thread of their own, so frames take turns by a shared lock. */
export let sendLock: Int32Array = new Int32Array(new SharedArrayBuffer(4));

export function shareSendLock(lock: Int32Array): void {
  sendLock = lock;
}

/** Returns once the message has left, so that it arrives even if the process hangs or is killed next. */
export function send(message: Message): void {
  const frame = frameOf(message);
  while (Atomics.compareExchange(sendLock, 0, 0, 1) !== 0) Atomics.wait(sendLock, 0, 1);
  try {
    for (let sent = 0; sent < frame.length; ) sent += writeSync(MESSAGE_FD, frame, sent);
  } catch {
    process.kill(process.pid, 'SIGKILL'); // nobody is listening any more
  } finally {
    Atomics.store(sendLock, 0, 0);
    Atomics.notify(sendLock, 0);
  }
}
