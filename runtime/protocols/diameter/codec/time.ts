const SECONDS_FROM_1900_TO_1970 = 2_208_988_800;
const ERA = 2 ** 32;

/** The count wraps in 2036, so a value whose top bit is clear lies after that (RFC 6733 section 4.3.1). */
export function decodeTime(seconds: number): Date {
  return new Date(((seconds < ERA / 2 ? seconds + ERA : seconds) - SECONDS_FROM_1900_TO_1970) * 1000);
}

/** Undefined outside 1968 to 2104. */
export function encodeTime(ms: number): number | undefined {
  const seconds = Math.floor(ms / 1000) + SECONDS_FROM_1900_TO_1970;
  return seconds >= ERA / 2 && seconds < ERA * 1.5 ? seconds % ERA : undefined;
}
