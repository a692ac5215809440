import http from 'node:http';
import https from 'node:https';
import type { Endpoint, HttpHandler, HttpRequest, HttpResponse, Listener } from '../network.ts';
import { startServer } from './sockets.ts';

const MAX_BODY_BYTES = 4 << 20;

export function request({ method, url, headers, body, signal }: HttpRequest): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    const client = url.startsWith('https:') ? https : http;
    client
      .request(url, { method, headers, signal }, (response) => {
        readBody(response).then(
          (bytes) => resolve({ status: response.statusCode ?? 0, headers: headersOf(response), body: bytes }),
          reject,
        );
      })
      .on('error', reject)
      .end(body);
  });
}

export function serveHttp(local: Endpoint, handle: HttpHandler): Promise<Listener> {
  const server = http.createServer(async (incoming, outgoing) => {
    try {
      const { status, headers, body } = await handle({
        method: incoming.method ?? 'GET',
        url: `http://${incoming.headers.host}${incoming.url}`,
        headers: headersOf(incoming),
        body: await readBody(incoming),
      });
      outgoing.writeHead(status, headers).end(body);
    } catch {
      outgoing.writeHead(500).end();
    }
  });
  return startServer(server, local);
}

async function readBody(message: http.IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of message as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) throw new Error(`the HTTP body is over ${MAX_BODY_BYTES} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function headersOf(message: http.IncomingMessage): Record<string, string> {
  return Object.fromEntries(Object.entries(message.headers).map(([name, value]) => [name, String(value)]));
}
