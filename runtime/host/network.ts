export interface Endpoint {
  /** An IP address, without brackets; `connect` also takes a host name. */
  readonly address: string;
  readonly port: number;
}

export interface Network {
  bindDatagram(local: Endpoint, receive: (bytes: Buffer, from: Endpoint) => void): Promise<DatagramSocket>;
  listen(local: Endpoint, accept: (connection: Connection) => void, tls?: TlsOptions): Promise<Listener>;
  connect(remote: Endpoint, options?: ConnectOptions): Promise<Connection>;
  request(request: HttpRequest): Promise<HttpResponse>;
  serveHttp(local: Endpoint, handle: HttpHandler): Promise<Listener>;
  readonly dns: Dns;
}

export interface Listener {
  /** With the real port, when port 0 was asked for. */
  readonly local: Endpoint;
  /** Also closes the connections that it accepted. */
  close(): Promise<void>;
}

export interface DatagramSocket extends Listener {
  send(bytes: Buffer, to: Endpoint): void;
}

export interface Connection {
  readonly local: Endpoint;
  readonly remote: Endpoint;
  /** Bytes that were written but have not left yet. */
  readonly backlog: number;
  /** Nothing is read until this is called. `closed` is called once, whichever side closes. */
  read(handlers: ConnectionHandlers): void;
  write(bytes: Buffer): void;
  /** Sends what is written, then closes. */
  close(): void;
  destroy(): void;
}

export interface ConnectionHandlers {
  data(bytes: Buffer): void;
  closed(error?: Error): void;
}

/** Keys and certificates are PEM text. */
export interface TlsOptions {
  readonly key?: string;
  readonly certificate?: string;
  /** Trusted authorities. A listener that has them demands a client certificate. */
  readonly authorities?: string;
  /** The name that the server's certificate must hold. */
  readonly serverName?: string;
}

export interface ConnectOptions {
  readonly localAddress?: string;
  readonly tls?: TlsOptions;
  readonly timeoutMs?: number;
}

export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  /** Names are in lower case. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: Buffer | string;
  readonly signal?: AbortSignal;
}

export interface HttpResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer;
}

export type HttpHandler = (request: HttpRequest) => HttpResponse | Promise<HttpResponse>;

/** A name without records of the kind asked for gives an empty list. */
export interface Dns {
  naptr(name: string): Promise<NaptrRecord[]>;
  srv(name: string): Promise<SrvRecord[]>;
  addresses(name: string): Promise<string[]>;
}

export interface NaptrRecord {
  readonly order: number;
  readonly preference: number;
  readonly flags: string;
  readonly service: string;
  readonly replacement: string;
}

export interface SrvRecord {
  readonly priority: number;
  readonly weight: number;
  readonly port: number;
  readonly name: string;
}
