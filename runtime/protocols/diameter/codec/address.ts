/** IANA address families (RFC 6733 section 4.3.1). */
const IPV4 = 1;
const IPV6 = 2;
const E164 = 8;

export function decodeAddress(bytes: Buffer): string | Buffer {
  const family = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  if (family === IPV4 && bytes.length === 6) return bytes.subarray(2).join('.');
  if (family === IPV6 && bytes.length === 18) {
    return canonicalIpv6(bytes.toString('hex', 2).replace(/(.{4})(?!$)/g, '$1:')) ?? bytes;
  }
  const digits = family === E164 ? bytes.toString('latin1', 2) : '';
  return /^\d+$/.test(digits) ? digits : bytes;
}

export function encodeAddress(text: string): Buffer | undefined {
  if (/^\+?\d+$/.test(text)) return Buffer.from(`\0${String.fromCharCode(E164)}${text.replace('+', '')}`, 'latin1');
  if (/^\d+(\.\d+){3}$/.test(text)) {
    const octets = text.split('.').map(Number);
    return octets.every((octet) => octet < 256) ? Buffer.from([0, IPV4, ...octets]) : undefined;
  }
  const halves = canonicalIpv6(text.replace(/%.*/, ''))?.split('::');
  if (!halves) return undefined;
  const [head = '', tail = ''] = halves.map((half) =>
    half
      .split(':')
      .map((group) => group.padStart(4, '0'))
      .join(''),
  );
  return Buffer.from(`000${IPV6}${head}${tail.padStart(32 - head.length, '0')}`, 'hex');
}

function canonicalIpv6(text: string): string | undefined {
  const url = `http://[${text}]`;
  return URL.canParse(url) ? new URL(url).hostname.slice(1, -1) : undefined;
}
