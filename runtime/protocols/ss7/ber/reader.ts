export const MAX_BER_DEPTH = 24;

/** A tag is its identifier octet without the constructed bit; a number over 30 goes in the bits above that octet. */
export const Tag = {
  Boolean: 0x01,
  Integer: 0x02,
  BitString: 0x03,
  OctetString: 0x04,
  Null: 0x05,
  ObjectIdentifier: 0x06,
  External: 0x08,
  Enumerated: 0x0a,
  Sequence: 0x10,
} as const;

export const CONSTRUCTED = 0x20;
export const LONG_TAG = 0x1f;

export const applicationTag = (number: number): number => 0x40 | number;
export const contextTag = (number: number): number => 0x80 | (number < LONG_TAG ? number : LONG_TAG | (number << 8));

/** Bytes that are not what their protocol says. */
export class MalformedError extends Error {
  override readonly name = 'MalformedError';
}

/** A cursor over BER (X.690). Each `next` describes one element in the reader's own fields, and allocates nothing. */
export class BerReader {
  tag = 0;
  constructed = false;
  /** Where the element begins, where its contents begin and end, and where the following element begins. */
  head = 0;
  start = 0;
  end = 0;
  position = 0;

  constructor(
    readonly bytes: Buffer,
    /** The version of the application context, for types that differ between versions. */
    readonly version = 3,
  ) {}

  /** Moves to the element at `position`. False if `limit` has been reached. */
  next(limit: number, depth = 0): boolean {
    const { bytes } = this;
    const head = this.position;
    if (head >= limit) return false;
    let at = head;
    const first = bytes[at++] as number;
    let tag = first & ~CONSTRUCTED;
    if ((first & LONG_TAG) === LONG_TAG) {
      let number = 0;
      do {
        if (at >= limit || at - head > 3) this.fail('a tag is cut short or too long', head);
        number = (number << 7) | ((bytes[at] as number) & 0x7f);
      } while ((bytes[at++] as number) & 0x80);
      tag |= number << 8;
    }
    if (at >= limit) this.fail('an element has no length', head);
    const constructed = (first & CONSTRUCTED) !== 0;
    let length = bytes[at++] as number;
    if (length === 0x80) {
      if (!constructed) this.fail('a primitive element has an indefinite length', head);
      this.end = this.endOfContents(at, limit, depth + 1);
      this.position = this.end + 2;
    } else {
      if (length > 0x80) {
        const size = length & 0x7f;
        if (size > 4 || at + size > limit) this.fail('a length is cut short or too long', head);
        length = bytes.readUIntBE(at, size);
        at += size;
      }
      if (at + length > limit) this.fail(`an element of ${length} octets has room for ${limit - at}`, head);
      this.position = this.end = at + length;
    }
    this.tag = tag;
    this.constructed = constructed;
    this.head = head;
    this.start = at;
    return true;
  }

  expect(tag: number, limit: number, what: string): void {
    if (!this.next(limit) || this.tag !== tag) this.fail(`${what} is missing`);
  }

  /** Makes `next` go through the current element's contents, and gives their limit. */
  enter(): number {
    if (!this.constructed) this.fail('an element is primitive where it must be constructed');
    this.position = this.start;
    return this.end;
  }

  contents(): Buffer {
    return this.bytes.subarray(this.start, this.end);
  }

  /** The whole element, with its tag and length. */
  element(): Buffer {
    return this.bytes.subarray(this.head, this.position);
  }

  /** Checks the current element's form and size, and gives the size. */
  primitive(min: number, max: number): number {
    const size = this.end - this.start;
    if (this.constructed) this.fail('an element is constructed where it must be primitive');
    if (size < min || size > max) this.fail(`an element has ${size} octets, not ${min} to ${max}`);
    return size;
  }

  integer(): number {
    return this.bytes.readIntBE(this.start, this.primitive(1, 6));
  }

  fail(cause: string, offset = this.head): never {
    throw new MalformedError(`${cause}, at octet ${offset}`);
  }

  private endOfContents(start: number, limit: number, depth: number): number {
    if (depth > MAX_BER_DEPTH) this.fail(`elements are nested more than ${MAX_BER_DEPTH} deep`, start);
    for (this.position = start; this.position + 2 <= limit; this.next(limit, depth)) {
      if (this.bytes[this.position] === 0 && this.bytes[this.position + 1] === 0) return this.position;
    }
    return this.fail('an indefinite length never ends', start);
  }
}
