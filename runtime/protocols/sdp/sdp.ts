export type MediaDirection = 'sendrecv' | 'sendonly' | 'recvonly' | 'inactive';

const DIRECTIONS: readonly MediaDirection[] = ['sendrecv', 'sendonly', 'recvonly', 'inactive'];

/** The session part of a description, or one media description. Lines keep their order and spelling. */
export class SdpSection {
  constructor(public lines: string[]) {}

  /** The value of the first line of this type, such as `c`. */
  value(type: string): string | undefined {
    return this.lines.find((line) => line.startsWith(`${type}=`))?.slice(2);
  }

  /** The value of each `a=` line with this name; the empty string for one without a value. */
  attributes(name: string): string[] {
    return this.lines.filter((line) => isAttribute(line, name)).map((line) => line.slice(name.length + 3));
  }

  removeAttributes(...names: string[]): void {
    this.lines = this.lines.filter((line) => !names.some((name) => isAttribute(line, name)));
  }

  get direction(): MediaDirection | undefined {
    return DIRECTIONS.find((direction) => this.lines.includes(`a=${direction}`));
  }

  set direction(direction: MediaDirection | undefined) {
    this.removeAttributes(...DIRECTIONS);
    if (direction) this.lines.push(`a=${direction}`);
  }

  /** Of a media description: `audio`, `video` and so on. */
  get mediaType(): string | undefined {
    return this.value('m')?.split(' ')[0];
  }

  /** Of a media description. Zero means that the stream is refused or removed. */
  get port(): number {
    return Number.parseInt(this.value('m')?.split(' ')[1] ?? '0', 10);
  }
}

function isAttribute(line: string, name: string): boolean {
  return line === `a=${name}` || line.startsWith(`a=${name}:`);
}

/** A session description (RFC 8866), as lines. A body that no feature changes is relayed without being parsed. */
export class Sdp {
  private constructor(
    readonly session: SdpSection,
    readonly media: SdpSection[],
  ) {}

  /** Gives `undefined` unless the text starts with a version line. */
  static parse(body: Buffer | string): Sdp | undefined {
    const lines = (typeof body === 'string' ? Buffer.from(body) : body).toString('latin1').trim().split('\n');
    if (!lines[0]?.startsWith('v=')) return undefined;
    const session = new SdpSection([]);
    const media: SdpSection[] = [];
    for (const line of lines) {
      if (line.startsWith('m=')) media.push(new SdpSection([]));
      const text = line.startsWith('s=') ? line.replace(/\r$/, '') : line.trimEnd();
      if (text) (media.at(-1) ?? session).lines.push(text);
    }
    return new Sdp(session, media);
  }

  /** RFC 3264 §5.1: a stream's own direction, else the session's, else `sendrecv`. */
  directionOf(media: SdpSection): MediaDirection {
    return media.direction ?? this.session.direction ?? 'sendrecv';
  }

  /** An answer that refuses every stream of this offer (RFC 3264 §6). */
  refusal(): Sdp {
    const session = new SdpSection(['v=0', 'o=- 0 0 IN IP4 0.0.0.0', 's=-', 'c=IN IP4 0.0.0.0', 't=0 0']);
    const refuse = ({ lines }: SdpSection) => new SdpSection([(lines[0] ?? '').replace(/ \S+/, ' 0')]);
    return new Sdp(session, this.media.map(refuse));
  }

  toBuffer(): Buffer {
    const lines = [this.session, ...this.media].flatMap((section) => section.lines);
    return Buffer.from(`${lines.join('\r\n')}\r\n`, 'latin1');
  }
}
