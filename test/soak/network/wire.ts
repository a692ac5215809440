import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';

/** A TCP relay on loopback that can be cut, as a failed switch would: with no farewell from either side. */
export class Wire {
  private readonly sockets = new Set<Socket>();
  private isCut = false;

  async start(port: number, toPort: number) {
    const server = createServer({ noDelay: true }, (near) => {
      if (this.isCut) return near.destroy();
      const far = connect({ host: '127.0.0.1', port: toPort, noDelay: true });
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        this.sockets.add(from);
        from
          .on('error', () => {})
          .on('close', () => this.sockets.delete(from) && to.destroy())
          .pipe(to);
      }
    });
    await once(server.listen(port, '127.0.0.1'), 'listening');
  }

  cut() {
    this.isCut = true;
    for (const socket of this.sockets) socket.destroy();
  }

  mend() {
    this.isCut = false;
  }
}
