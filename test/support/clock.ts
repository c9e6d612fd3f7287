import { jest } from '@jest/globals';

/** Runs `work` with the wall clock set ahead. Timers and sockets stay real. */
export async function later<T>(seconds: number, work: () => PromiseLike<T>): Promise<T> {
  const RealDate = Date;
  const now = Date.now.bind(Date);
  const clock = jest.spyOn(Date, 'now').mockImplementation(() => now() + seconds * 1000);
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, args) => Reflect.construct(target, args.length > 0 ? args : [Date.now()]),
  });
  try {
    return await work();
  } finally {
    globalThis.Date = RealDate;
    clock.mockRestore();
  }
}
