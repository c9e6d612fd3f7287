// Preloaded into the demo's Node processes: a connection that would leave loopback is refused and
// reported, as the browser's is.
import { Socket, type NetConnectOpts } from 'node:net';
import { isLoopback, LEFT_LOOPBACK } from './loopback.js';

Socket.prototype.connect = new Proxy(Socket.prototype.connect, {
  apply(connect, socket, args: unknown[]) {
    const [first, second] = args.flat() as [NetConnectOpts | number | string, unknown];
    const host = typeof first === 'object' && 'host' in first ? first.host : second;
    if (typeof host === 'string' && !isLoopback(host)) {
      console.error(`${LEFT_LOOPBACK} ${host}`);
      throw new Error(`${host} is not on loopback.`);
    }
    return Reflect.apply(connect, socket, args) as Socket;
  },
});
