/** SIP as plain text, written and read without the gateway's own codec. */
export class RawMessage {
  readonly start: string;
  readonly lines: string[];
  readonly body: Buffer;

  constructor(readonly bytes: Buffer) {
    const end = bytes.indexOf('\r\n\r\n');
    [this.start, ...this.lines] = bytes.toString('utf8', 0, end).split('\r\n');
    this.body = bytes.subarray(end + 4);
  }

  /** `INVITE` for a request, `200 INVITE` for a response. */
  get name() {
    const [first, second] = this.start.split(' ');
    return first === 'SIP/2.0' ? `${second} ${this.header('CSeq').split(' ')[1]}` : first;
  }

  all(name) {
    const prefix = `${name.toLowerCase()}:`;
    return this.lines
      .filter((line) => line.toLowerCase().startsWith(prefix))
      .map((line) => line.slice(prefix.length).trim());
  }

  header(name) {
    return this.all(name)[0];
  }

  tag(name) {
    return /;tag=([^;]+)/.exec(this.header(name))?.[1];
  }
}

export function compose(start, headers, body: Buffer | string = '') {
  const lines = Object.entries({ ...headers, 'Content-Length': Buffer.byteLength(body) }).flatMap(([name, value]) =>
    [value ?? []].flat().map((one) => `${name}: ${one}\r\n`),
  );
  return Buffer.concat([Buffer.from(`${start}\r\n${lines.join('')}\r\n`), Buffer.from(body)]);
}

export const sdp = (port, ...more) =>
  [
    'v=0',
    'o=- 1 1 IN IP4 127.0.0.1',
    's=-',
    'c=IN IP4 127.0.0.1',
    't=0 0',
    `m=audio ${port} RTP/AVP 0`,
    ...more,
    '',
  ].join('\r\n');

let serial = 0;

/** Writes the messages of one user agent at `address`. */
export class RawAgent {
  private sequence = 100;

  constructor(
    readonly address: string,
    readonly transport = 'UDP',
  ) {}

  request(method, headers = {}, body: Buffer | string = '', uri = 'sip:+447700900123@ims.example') {
    return new RawMessage(
      compose(
        `${method} ${uri} SIP/2.0`,
        {
          Via: `SIP/2.0/${this.transport} ${this.address};branch=z9hG4bK${++serial}`,
          'Max-Forwards': 70,
          From: `<sip:+447700900001@ims.example>;tag=caller${serial}`,
          To: `<${uri}>`,
          'Call-ID': `call${serial}`,
          CSeq: `${++this.sequence} ${method}`,
          Contact: `<sip:${this.address}>`,
          'Content-Type': body.length > 0 ? 'application/sdp' : undefined,
          ...headers,
        },
        body,
      ),
    );
  }

  response(request, status, { tag = 'callee', ...headers } = {}, body: Buffer | string = '') {
    const own = {
      Via: request.all('Via'),
      From: request.header('From'),
      To: request.tag('To') ? request.header('To') : `${request.header('To')};tag=${tag}`,
      'Call-ID': request.header('Call-ID'),
      CSeq: request.header('CSeq'),
      Contact: `<sip:${tag}@${this.address}>`,
      'Content-Type': body.length > 0 ? 'application/sdp' : undefined,
    };
    return new RawMessage(compose(`SIP/2.0 ${status} Reason`, { ...own, ...headers }, body));
  }

  /** A request from the party that received `response`, in the dialog that it made. */
  asCaller(response, method, headers = {}, body = '') {
    const dialog = { From: response.header('From'), To: response.header('To'), 'Call-ID': response.header('Call-ID') };
    const sequence = method === 'ACK' ? { CSeq: response.header('CSeq').replace('INVITE', 'ACK') } : {};
    return this.request(method, { ...dialog, ...sequence, ...headers }, body, 'sip:gateway@127.0.0.1');
  }

  /** A request from the party that received `request`, in the dialog that it made by answering. */
  asCallee(request, method, { tag = 'callee', ...headers } = {}, body = '') {
    const dialog = {
      From: `${request.header('To')};tag=${tag}`,
      To: request.header('From'),
      'Call-ID': request.header('Call-ID'),
    };
    return this.request(method, { ...dialog, ...headers }, body, 'sip:gateway@127.0.0.1');
  }

  /** A CANCEL for `invite`, or the ACK for its failure. */
  alongside(invite, method, headers = {}) {
    const same = Object.fromEntries(['Via', 'From', 'To', 'Call-ID'].map((name) => [name, invite.header(name)]));
    const CSeq = invite.header('CSeq').replace('INVITE', method);
    return this.request(method, { ...same, CSeq, ...headers }, '', invite.start.split(' ')[1]);
  }
}
