import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { silentLogger } from '../../../../runtime/host/logger.ts';
import { OPERATION_NAMES } from '../../../../runtime/protocols/ss7/operations/operations.ts';
import { segment } from '../../../../runtime/protocols/ss7/sccp/segments.ts';
import { dialogueResponse } from '../../../../runtime/protocols/ss7/tcap/dialogue-portion.ts';
import { encodeTcap } from '../../../../runtime/protocols/ss7/tcap/message.ts';
import { damaged, inSccp, openingOf } from './damage.ts';
import { ask, GATEWAY, hex, PEER, stackAndPeer } from './network.ts';
import { SAMPLES } from './samples.ts';

const ACCEPTED = dialogueResponse('0.4.0.0.1.0.21.3', true);
const nested = (depth) => `${'3080'.repeat(depth)}${'0000'.repeat(depth)}`;

/** A submission that awaits its answer. */
async function submitted(options = {}) {
  const world = await stackAndPeer();
  const asked = ask(world.stack, 'shortMsgMORelay', 'moForwardSM', SAMPLES.moForwardSM.argument, options);
  await world.wait();
  const [{ otid }] = world.peer.takeTcap();
  const answer = (message) =>
    world.peer.sendSccp({ data: encodeTcap({ dtid: hex(otid), components: [], ...message }) });
  const outcomes = () => asked.told.flatMap(({ components }) => components.map(({ type, reason }) => reason ?? type));
  return { ...world, ...asked, otid, answer, outcomes };
}

test('a transaction id begins with the id of the node', async () => {
  expect((await submitted()).otid).toMatch(/^07[\da-f]{6}$/);
});

test('a node sends from its own global title in place of a shared one, and leaves others alone', async () => {
  const { stack, peer, wait } = await stackAndPeer({}, { ownTitles: { 447700900500: '447700900501' } });
  for (const digits of ['447700900500', '447700900600']) {
    ask(stack, 'shortMsgMORelay', 'moForwardSM', SAMPLES.moForwardSM.argument, {
      from: { ri: 'gt', digits, ssn: 147 },
    });
  }
  await wait();
  expect(peer.take().map(({ protocolData }) => protocolData.sccp.calling.digits)).toEqual([
    '447700900501',
    '447700900600',
  ]);
});

test.each([
  ['an unknown message type', '6303 480101', { abortCause: 'unrecognizedMessageType' }],
  ['a message cut short', '6240 480101 6c10a10e', { abortCause: 'badlyFormattedTransactionPortion' }],
  ['a length of 4 GB', '6284ffffffff 480101', { abortCause: 'badlyFormattedTransactionPortion' }],
  ['octets after the message', '6203 480101 00', { abortCause: 'badlyFormattedTransactionPortion' }],
  ['deep nesting', `6280 480101 6c80 ${nested(40)} 0000 0000`, { abortCause: 'badlyFormattedTransactionPortion' }],
  ['an unknown transaction', '6509 480101 490407000001', { abortCause: 'unrecognizedTransactionId' }],
  ['a bad dialogue portion', '6207 480101 6b020500', { dialogue: { source: 'provider' } }],
  ['an unknown component', '6207 480101 6c02a900', { type: 'end', components: [{ problem: 'unrecognizedComponent' }] }],
  ['a component without an id', '6209 480101 6c04a1020500', { components: [{ problem: 'mistypedComponent' }] }],
  ['a component cut short', '620a 480101 6c05a110020101', { components: [{ problem: 'badlyStructuredComponent' }] }],
  [
    'an argument without its fields',
    '620f 480101 6c0aa108020105 02012d 3000',
    { components: [{ invokeId: 5, problem: 'mistypedArgument' }] },
  ],
  [
    'a deeply nested argument',
    `6281af 480101 6c81a9 a181a6 020105 02012d ${nested(40)}`,
    { components: [{ invokeId: 5, problem: 'badlyStructuredComponent' }] },
  ],
])('%s is answered as Q.774 says, and starts nothing', async (_, text, answer) => {
  const { peer, stack, openings } = await stackAndPeer();
  await peer.sendSccp({ data: hex(text) });
  expect(peer.takeTcap()).toMatchObject([{ dtid: '01', ...answer }]);
  expect([openings.length, stack.dialogues.size, stack.point.links[0].active]).toEqual([0, 0, true]);
});

test('an operation of another context is rejected', async () => {
  const { peer } = await stackAndPeer();
  await peer.sendSccp({ data: hex(openingOf('readyForSM').toString('hex').replace('020101020142', '02010102012d')) });
  expect(peer.takeTcap()).toMatchObject([{ type: 'end', components: [{ problem: 'unrecognizedOperation' }] }]);
});

test('past the limit on dialogues, new ones are aborted', async () => {
  const { peer, openings } = await stackAndPeer({}, { maxDialogues: 1 });
  for (let count = 0; count < 2; count++) await peer.sendSccp({ data: openingOf('readyForSM') });
  expect([openings.length, peer.takeTcap()]).toMatchObject([1, [{ abortCause: 'resourceLimitation' }]]);
});

test.each([
  ['an orderly end', { dialogue: ACCEPTED }, 'result'],
  ['an end that does not accept the context', {}, 'unanswered'],
  [
    'an end with a reject',
    { dialogue: ACCEPTED, components: [{ type: 'reject', invokeId: 1, code: 0x102 }] },
    'rejected',
  ],
  ['an end with a reject of nothing', { dialogue: ACCEPTED, components: [{ type: 'reject', code: 2 }] }, 'rejected'],
  [
    'an error for another invoke',
    { dialogue: ACCEPTED, components: [{ type: 'error', invokeId: 9, code: 34 }] },
    'rejected',
  ],
  [
    'an unreadable result',
    { dialogue: ACCEPTED, components: [{ type: 'result', invokeId: 1, code: 46, parameter: hex('0500') }] },
    'rejected',
  ],
  [
    'an error with an unreadable parameter',
    { dialogue: ACCEPTED, components: [{ type: 'error', invokeId: 1, code: 32, parameter: hex('0500') }] },
    'error',
  ],
  ['an abort for want of resources', { type: 'abort', abortCause: 4 }, 'aborted'],
])('a submission that gets %s', async (_, message, outcome) => {
  const { answer, outcomes, stack, host } = await submitted();
  await answer({ type: 'end', ...message });
  expect([outcomes(), stack.dialogues.size, host.clock.pendingTimers]).toEqual([[outcome], 0, 0]);
});

test('an end during the handshake is no acknowledgement', async () => {
  const { answer, outcomes } = await submitted({ handshake: true });
  await answer({ type: 'end', dialogue: ACCEPTED });
  expect(outcomes()).toEqual(['unanswered']);
});

test('a peer that cannot read the dialogue portion is asked in version 1, without a handshake', async () => {
  const { answer, peer, dialogue } = await submitted({ handshake: true });
  await answer({ type: 'abort', abortCause: 3 });
  const [begin] = peer.takeTcap();
  expect([begin.dialogue, begin.components[0].argument.imsi, dialogue.versionsTried]).toEqual([
    undefined,
    undefined,
    [3, 1],
  ]);
});

test('an invoke times out once, and a late answer is aborted', async () => {
  const { answer, outcomes, wait, peer } = await submitted({ timeoutMs: 100 });
  await wait(100);
  await answer({ type: 'continue', otid: hex('01'), dialogue: ACCEPTED });
  expect([outcomes(), peer.takeTcap()]).toMatchObject([['timeout'], [{ abortCause: 'unrecognizedTransactionId' }]]);
});

test('a message that the network sends back fails at once, even as a first segment', async () => {
  const { peer, otid, told } = await submitted();
  await peer.sendSccp({ type: 'XUDTS', returnCause: 1, data: hex(`6281f0 4804${otid} 6b`) });
  expect(told[0].components[0]).toMatchObject({
    reason: 'undeliverable',
    detail: expect.stringContaining('noTranslationForThisAddress'),
  });
});

const LONG = encodeTcap({
  type: 'begin',
  otid: hex('01'),
  components: Array.from({ length: 30 }, (_, invokeId) => ({
    type: 'invoke',
    invokeId,
    code: 49,
    parameter: hex('300b 0403911122 040491334455'),
  })),
});

test('segments of different messages are put together', async () => {
  const { peer, openings } = await stackAndPeer();
  const [first, second] = [1, 2].map((reference) => segment(GATEWAY, PEER, LONG, reference));
  for (const [index, part] of first.entries()) for (const each of [part, second[index]]) await peer.sendSccp(each);
  expect([first.length, openings.map(({ components }) => components.length)]).toEqual([3, [30, 30]]);
});

test.each([[[0, 2]], [[0, 1]], [[0, 1, 1, 2]]])('after the segments %j the first is sent back', async (order) => {
  const { peer, openings, wait } = await stackAndPeer();
  for (const index of order) await peer.sendSccp(segment(GATEWAY, PEER, LONG, 1)[index]);
  await wait(10_000);
  expect([openings, peer.take()]).toMatchObject([
    [],
    [{ protocolData: { sccp: { type: 'XUDTS', segmentation: { first: true } } } }],
  ]);
});

test('no damaged message makes the stack fail, take the link down or keep anything', async () => {
  const failures = vi.spyOn(silentLogger, 'error');
  const { peer, stack, host, wait, openings } = await stackAndPeer();
  const openingsOfAll = OPERATION_NAMES.map(openingOf);
  const sample = (messages) => fc.sample(damaged(messages), { seed: 773, numRuns: 800 });
  for (const bytes of [...sample(openingsOfAll).map(inSccp), ...sample(openingsOfAll.map(inSccp))])
    await peer.sendSccp(bytes);
  await wait(600_000);
  expect(openings.length).toBeGreaterThan(100);
  expect([failures.mock.calls, stack.point.links[0].active, stack.dialogues.size, host.clock.pendingTimers]).toEqual([
    [],
    true,
    0,
    0,
  ]);
});
