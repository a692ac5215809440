import { expect, test } from 'vitest';
import { problemsOf } from '../../../../runtime/adapters/ss7/config.ts';
import { rawIp } from '../../../../runtime/adapters/ss7/raw-ip.ts';

const LINK = { connect: 'sctp://192.0.2.1', pointCode: '2-100-1' };
const problems = (config) =>
  problemsOf({ pointCode: 1, links: [LINK], ...config }).map(({ path, message }) => `${path.join('.')}: ${message}`);

test('a link needs only an address and a point code', () => {
  expect(problems({})).toEqual([]);
});

test.each([
  [{ pointCode: 16_384 }, 'pointCode: 16384 is not an ITU point code'],
  [{ pointCode: '2-300-1' }, 'pointCode: 2-300-1 is not an ITU point code'],
  [{ address: 'ri=gt,ssn=8' }, 'address: "ri=gt,ssn=8" is not an SCCP address: ri=gt needs digits'],
  [{ links: [{ pointCode: 2 }] }, 'links.0: a link needs connect or listen'],
  [{ links: [{ ...LINK, connect: 'udp://stp:2905' }] }, 'links.0.connect: "udp://stp:2905" is not an address'],
  [
    { links: [{ pointCode: 2, listen: 'tcp://0.0.0.0:2905' }] },
    'links.0.listen: a link that listens off loopback needs allow',
  ],
  [
    { links: [{ pointCode: 2, listen: 'tcp://0.0.0.0', allow: ['stp.example.com'] }] },
    'links.0.allow: "stp.example.com" is not an IP address',
  ],
  [{ links: [{ ...LINK, connect: 'tcp://stp', udpPort: 9899 }] }, 'links.0.udpPort: udpPort is for sctp:// links'],
  [{ links: [LINK, LINK] }, 'links.1: two links are called "sctp://192.0.2.1"'],
])('%j is refused', (config, problem) => {
  expect(problems(config)).toEqual([expect.stringContaining(problem)]);
});

test('SCTP over IP without its package says what to do', () => {
  expect(() => rawIp('/nowhere')).toThrow('run "npm install raw-socket" in /nowhere, or give the link a udpPort');
});
