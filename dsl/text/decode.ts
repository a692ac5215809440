/** Windows-1252 from 0x80 to 0x9F. The rest of it is Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SAMPLE_BYTES = 512;
const CHUNK_BYTES = 8192;

/**
 * The text of a file as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark,
 * and else Latin-1. Line ends are left as they are.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/^\uFEFF+/, '');
}

function decode(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if (bytes.length % 4 === 0) {
    if (first && third === 0 && fourth === 0 && (second === 0 || second === 0xfe)) return decodeUtf32(bytes, true);
    if (fourth && first === 0 && second === 0) return decodeUtf32(bytes, false);
  }
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe && second === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  if (isMostlyZero(bytes, 1)) return new TextDecoder('utf-16le').decode(bytes);
  if (isMostlyZero(bytes, 0)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

/** A line pasted from a Latin-1 file must not spoil the UTF-8 around it, so each run of high bytes is read by itself. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
  let text = '';
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    text += String.fromCharCode(...bytes.subarray(start, start + CHUNK_BYTES));
  }
  return text.replace(/^\xef\xbb\xbf|[\x80-\xff]+/g, (run) => {
    const decoded = utf8.decode(Uint8Array.from(run, (byte) => byte.charCodeAt(0)));
    if (!decoded.includes('\ufffd')) return decoded;
    return run.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  });
}

/** In UTF-16, every other byte of ASCII text is zero. */
function isMostlyZero(bytes: Uint8Array, parity: 0 | 1): boolean {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  return sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 4;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let offset = 0; offset < bytes.length; offset += 4) {
    const codePoint = view.getUint32(offset, littleEndian);
    text += String.fromCodePoint(codePoint > 0x10ffff ? 0xfffd : codePoint);
  }
  return text;
}
