/** A short message that cannot be read or written. The message names the part and the cause. */
export class SmsFormatError extends Error {
  override readonly name = 'SmsFormatError';
}

/** Reads a message front to back. Each read names its part, for the error when the message ends too soon. */
export class OctetReader {
  private offset = 0;

  constructor(private readonly bytes: Buffer) {}

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  peek(): number | undefined {
    return this.bytes[this.offset];
  }

  octet(part: string): number {
    this.need(1, part);
    return this.bytes[this.offset++] as number;
  }

  octets(count: number, part: string): Buffer {
    this.need(count, part);
    this.offset += count;
    return this.bytes.subarray(this.offset - count, this.offset);
  }

  /** A length octet, and that many octets. */
  counted(part: string): Buffer {
    return this.octets(this.octet(part), part);
  }

  private need(count: number, part: string): void {
    if (count <= this.remaining) return;
    const needed = count === 1 ? '1 octet' : `${count} octets`;
    throw new SmsFormatError(`${part} needs ${needed} at offset ${this.offset}, but ${this.remaining} remain`);
  }
}

export function checkedLength(bytes: Uint8Array, part: string, limit: number): number {
  if (bytes.length > limit) throw new SmsFormatError(`${part} has ${bytes.length} octets, and the limit is ${limit}`);
  return bytes.length;
}

export function withLength(bytes: Uint8Array, part: string, limit: number): number[] {
  return [checkedLength(bytes, part, limit), ...bytes];
}
