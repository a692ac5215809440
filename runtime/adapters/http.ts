import { Http } from '../api/http.ts';
import type { Engine } from '../engine/engine.ts';
import type { LiveSession } from '../engine/live-session.ts';

/** Headers stay out of traces, because they hold credentials. */
export function provideHttp(engine: Engine): void {
  engine.provide(Http, (call) => ({
    async request(request) {
      const { observer } = call.session as LiveSession;
      const { method, url } = request;
      const about = observer && { protocol: 'http', party: new URL(url).host };
      if (about) {
        const detail = { method, url, body: request.body?.toString() };
        observer.message({ ...about, direction: 'out', summary: `${method} ${new URL(url).pathname}`, detail });
      }
      const response = await engine.host.network.request({ ...request, signal: call.signal });
      if (about) {
        const detail = {
          status: response.status,
          contentType: response.headers['content-type'],
          body: response.body.toString(),
        };
        observer.message({ ...about, direction: 'in', summary: String(response.status), detail });
      }
      return response;
    },
  }));
}
