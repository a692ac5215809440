import assert from 'node:assert';
import { createRequire } from 'node:module';
import { AvpList } from '../../runtime/protocols/diameter/codec/avp-list.ts';
import { decodeMessage, encodeMessage } from '../../runtime/protocols/diameter/codec/message.ts';
import { HEADER, SMS_DEBIT } from '../runtime/protocols/diameter/samples.ts';

/** By processor time, so that a busy machine does not distort the ratio. */
function rateOf(work, seconds) {
  const spent = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
  const start = spent();
  let count = 0;
  for (let batch = 1; spent() - start < seconds; batch = Math.min(batch * 2, 200)) {
    for (let index = 0; index < batch; index++, count++) work();
  }
  return count / (spent() - start);
}

/** The package decodes every value, so ours is made to as well. */
function countValues(avps) {
  let count = 0;
  for (const { value } of avps.entries()) count += value instanceof AvpList ? countValues(value) : 1;
  return count;
}

export default async () => {
  process.noDeprecation = true;
  const theirs = createRequire(import.meta.url)('diameter/lib/diameter-codec.js');
  const { bytes } = encodeMessage(HEADER, SMS_DEBIT);
  const request = theirs.decodeMessage(bytes);
  const leavesOf = (body) => body.flatMap(([, value]) => (Array.isArray(value) ? leavesOf(value) : [value]));
  assert.equal(leavesOf(request.body).length, countValues(decodeMessage(bytes).avps));
  const [ours, peer] = [
    () => countValues(decodeMessage(encodeMessage(HEADER, SMS_DEBIT).bytes).avps),
    () => theirs.decodeMessage(theirs.encodeMessage(request)),
  ].map((work) => rateOf(work, 0.5) && rateOf(work, 1.5));
  return [
    { name: `Diameter: a ${bytes.length}-byte debit encoded and fully decoded`, value: ours, unit: '/s' },
    { name: 'Diameter: the same in the npm package `diameter`', value: peer, unit: '/s' },
    { name: 'Diameter: our codec against that package', value: ours / peer, unit: '×', target: 'at least 100×' },
  ];
};
