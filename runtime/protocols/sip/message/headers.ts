import { headerKey } from './header-names.ts';
import { parseParameterised, singleLine, splitOutsideQuotes } from './syntax.ts';

/** One header line. It never changes, so copies of a message share it. */
export interface SipHeader {
  /** The long form of the name, in lower case. */
  readonly key: string;
  readonly name: string;
  readonly value: string;
}

export const EMPTY_BODY: Buffer = Buffer.alloc(0);

export function createHeader(name: string, value: string): SipHeader {
  return { key: headerKey(name), name, value: singleLine(value) };
}

/** Headers and a body: a SIP message, or one part of a multipart body. Names match in any case, and in compact form. */
export class SipEntity {
  constructor(
    public headers: SipHeader[] = [],
    public body: Buffer = EMPTY_BODY,
  ) {}

  /** The first line with this name. */
  get(name: string): string | undefined {
    return this.valueWithKey(headerKey(name));
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** Each line with this name. */
  getAll(name: string): string[] {
    const key = headerKey(name);
    const values: string[] = [];
    for (const header of this.headers) if (header.key === key) values.push(header.value);
    return values;
  }

  /** Each item of a comma-separated header, however the items are spread over lines. */
  list(name: string): string[] {
    const lines = this.getAll(name);
    const [only] = lines;
    if (only === undefined) return lines;
    return lines.length === 1 ? splitOutsideQuotes(only, ',') : lines.flatMap((line) => splitOutsideQuotes(line, ','));
  }

  /** The first item of a comma-separated header. */
  first(name: string): string | undefined {
    const line = this.get(name);
    return line?.includes(',') ? splitOutsideQuotes(line, ',')[0] : line;
  }

  /** Whether a header such as Supported or Require lists `token`. */
  lists(name: string, token: string): boolean {
    return this.list(name).some((item) => item.toLowerCase() === token);
  }

  /** Replaces every line with this name, in the place of the first. A list of values gives a line each. */
  set(name: string, value: string | readonly string[]): this {
    const { headers } = this;
    const key = headerKey(name);
    const place = headers.findIndex((header) => header.key === key);
    if (typeof value !== 'string') {
      if (place >= 0) this.remove(key);
      if (value.length > 0)
        this.headers.splice(place < 0 ? headers.length : place, 0, ...value.map((one) => createHeader(name, one)));
    } else if (headers.some((header, index) => index > place && header.key === key)) {
      this.set(name, [value]);
    } else {
      headers[place < 0 ? headers.length : place] = { key, name, value: singleLine(value) };
    }
    return this;
  }

  /** Adds a line after all others. */
  add(name: string, value: string): this {
    this.headers.push(createHeader(name, value));
    return this;
  }

  /** Adds a line before the others with this name. */
  prepend(name: string, value: string): this {
    return this.set(name, [value, ...this.getAll(name)]);
  }

  remove(name: string): this {
    const key = headerKey(name);
    if (this.has(key)) this.headers = this.headers.filter((header) => header.key !== key);
    return this;
  }

  /** The body's media type, in lower case and without parameters. */
  get contentType(): string | undefined {
    const value = this.valueWithKey('content-type');
    return value && parseParameterised(value).value.toLowerCase();
  }

  setBody(contentType: string, body: Buffer | string): this {
    this.body = typeof body === 'string' ? Buffer.from(body) : body;
    return this.set('Content-Type', contentType);
  }

  removeBody(): this {
    this.body = EMPTY_BODY;
    return this.remove('Content-Type').remove('Content-Disposition');
  }

  protected valueWithKey(key: string): string | undefined {
    for (const header of this.headers) if (header.key === key) return header.value;
    return undefined;
  }
}
