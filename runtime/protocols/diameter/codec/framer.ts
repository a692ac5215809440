import { messageLength } from './message.ts';

const LENGTH_BYTES = 4;

/** Cuts a byte stream into messages, however it was segmented. */
export class Framer {
  private chunks: Buffer[] = [];
  private held = 0;
  private needed = LENGTH_BYTES;

  /** Throws when the stream is not Diameter, after which it cannot be read further. */
  push(chunk: Buffer, deliver: (message: Buffer) => void): void {
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.needed) return;
    const bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    let at = 0;
    for (;;) {
      this.needed = bytes.length - at < LENGTH_BYTES ? LENGTH_BYTES : messageLength(bytes, at);
      if (at + this.needed > bytes.length) break;
      deliver(bytes.subarray(at, at + this.needed));
      at += this.needed;
    }
    this.held = bytes.length - at;
    this.chunks = this.held === 0 ? [] : [bytes.subarray(at)];
  }
}
