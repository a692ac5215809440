import { CONSTRUCTED } from './reader.ts';

/** More than sixteen SCCP segments can carry. */
const CAPACITY = 4096;

/** Writes BER with definite lengths in their shortest form. */
export class BerWriter {
  private static readonly shared = new BerWriter();
  /** The version of the application context, for types that differ between versions. */
  version = 3;
  private readonly bytes = Buffer.allocUnsafeSlow(CAPACITY);
  private position = 0;

  /** Encoding is synchronous, so one writer serves everybody: `finish` before starting again. */
  static start(version = 3): BerWriter {
    const writer = BerWriter.shared;
    writer.position = 0;
    writer.version = version;
    return writer;
  }

  finish(): Buffer {
    const result = Buffer.allocUnsafe(this.position);
    this.bytes.copy(result, 0, 0, this.position);
    return result;
  }

  /** Begins an element; `close` takes the result. */
  open(tag: number, constructed = true): number {
    this.octet((tag & 0xff) | (constructed ? CONSTRUCTED : 0));
    if (tag > 0xff) this.octet(tag >> 8);
    this.octet(0);
    return this.position;
  }

  close(start: number): void {
    const { bytes, position } = this;
    const length = position - start;
    if (length < 0x80) {
      bytes[start - 1] = length;
      return;
    }
    const size = length > 0xff ? 2 : 1;
    this.reserve(size);
    bytes.copyWithin(start + size, start, position);
    bytes[start - 1] = 0x80 | size;
    bytes.writeUIntBE(length, start, size);
  }

  octet(value: number): void {
    this.bytes[this.reserve(1)] = value;
  }

  raw(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.reserve(bytes.length));
  }

  octets(tag: number, contents: Uint8Array, constructed = false): void {
    const start = this.open(tag, constructed);
    this.raw(contents);
    this.close(start);
  }

  integer(tag: number, value: number): void {
    if (!Number.isInteger(value)) throw new RangeError(`${value} is not a whole number`);
    let size = 1;
    for (let bound = 0x80; value >= bound || value < -bound; bound *= 0x100) size++;
    const start = this.open(tag, false);
    this.bytes.writeIntBE(value, this.reserve(size), size);
    this.close(start);
  }

  private reserve(size: number): number {
    const at = this.position;
    if (at + size > CAPACITY) throw new RangeError(`the message is longer than ${CAPACITY} octets`);
    this.position = at + size;
    return at;
  }
}
