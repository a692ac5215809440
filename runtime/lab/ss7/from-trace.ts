import { describeM3ua } from '../../protocols/ss7/describe.ts';
import type { OperationName } from '../../protocols/ss7/operations/operations.ts';
import { formatDuration } from '../behaviour.ts';
import { isMap } from '../data.ts';
import type { Data, RecordedMessage, TestDraft } from '../peer.ts';
import { toData } from './data.ts';
import type { Answer } from './schema.ts';

interface Component {
  readonly type: string;
  readonly operation?: OperationName;
  readonly argument?: Data;
  readonly result?: Data;
  readonly error?: { name: Answer['error']; cause?: Answer['cause']; absentSubscriberDiagnosticSM?: number };
}

interface Tcap {
  readonly message: RecordedMessage;
  readonly type: string;
  readonly otid?: string;
  readonly dtid?: string;
  readonly dialogue?: { version?: number; accepted?: boolean };
  readonly components: readonly Component[];
}

const ANSWERED_BY: Readonly<Record<string, string>> = {
  moForwardSM: 'smsc',
  alertServiceCentre: 'smsc',
  mtForwardSM: 'msc',
};
const SENT_BY: Readonly<Record<string, string>> = { initialDP: 'msc', alertServiceCentre: 'hlr' };
const PERSONAL = /^(imsi|msisdn|storedMsisdn|callingPartyNumber|calledParty(Bcd)?Number)$/;
const NOTABLE_DELAY_MS = 100;

/** The gateway's own dialogues become what a node answers, and the others become steps. */
export function ss7FromTrace(messages: readonly RecordedMessage[], draft: TestDraft): void {
  const answers: Record<string, Record<string, Answer[]>> = {};
  for (const dialogue of dialoguesOf(messages)) {
    const invokes = dialogue.flatMap((tcap) =>
      tcap.components.flatMap((one) =>
        one.type === 'invoke' && one.operation ? [{ ...one, operation: one.operation, tcap }] : [],
      ),
    );
    const [first] = invokes;
    if (!first) continue;
    if (first.tcap.message.direction === 'in') {
      replayIncoming(dialogue, SENT_BY[first.operation] ?? 'smsc', messages, draft);
      continue;
    }
    const peer = ANSWERED_BY[first.operation] ?? 'hlr';
    const replies = dialogue.filter(({ message }) => message.direction === 'in');
    const refusal = replies.find((reply) => reply.dialogue?.accepted === false);
    if (refusal) draft.peer(peer, { version: refusal.dialogue?.version });
    for (const { operation, argument, tcap } of refusal
      ? []
      : invokes.filter((one) => one.tcap.message.direction === 'out')) {
      const reply = replies.find((one) => dialogue.indexOf(one) > dialogue.indexOf(tcap));
      const { msisdn } = plain(operation, 'argument', argument, draft);
      answers[peer] ??= {};
      answers[peer][operation] = [...(answers[peer][operation] ?? []), answerIn(reply, tcap, operation, draft)];
      draft.peer(peer, { on: answers[peer] });
      draft.receives(tcap.message, peer, operation, { msisdn });
    }
  }
}

function dialoguesOf(messages: readonly RecordedMessage[]): Tcap[][] {
  const byId = new Map<string, Tcap[]>();
  for (const message of messages) {
    if (message.protocol !== 'm3ua' || !message.bytes) continue;
    const { protocolData } = describeM3ua(message.bytes) as {
      protocolData?: { sccp?: { tcap?: Omit<Tcap, 'message'> } };
    };
    const tcap = protocolData?.sccp?.tcap;
    if (!tcap?.components) continue;
    const dialogue = byId.get(`${message.direction === 'in' ? 'out' : 'in'} ${tcap.dtid}`) ?? [];
    dialogue.push({ ...tcap, message });
    if (tcap.otid) byId.set(`${message.direction} ${tcap.otid}`, dialogue);
  }
  return [...new Set(byId.values())];
}

function answerIn(reply: Tcap | undefined, request: Tcap, operation: OperationName, draft: TestDraft): Answer {
  if (!reply) return { as: 'silence' };
  const delayMs = reply.message.atMs - request.message.atMs;
  const after = delayMs >= NOTABLE_DELAY_MS ? formatDuration(delayMs) : undefined;
  const { error, result } = reply.components.find(({ type }) => type === 'result' || type === 'error') ?? {
    type: 'none',
  };
  const informing = reply.components.find((one) => one.operation === 'informServiceCentre');
  const inform = informing && plain('informServiceCentre', 'argument', informing.argument, draft);
  if (error)
    return { error: error.name, cause: error.cause, diagnostic: error.absentSubscriberDiagnosticSM, inform, after };
  if (reply.components.length === 0) return { as: reply.type === 'abort' ? 'abort' : 'close', after };
  return { as: 'accept', result: result && plain(operation, 'result', result, draft), inform, after };
}

function replayIncoming(
  dialogue: readonly Tcap[],
  peer: string,
  all: readonly RecordedMessage[],
  draft: TestDraft,
): void {
  const version = dialogue[0]?.dialogue?.version ?? 1;
  let isFirst = true;
  draft.peer(peer, {});
  for (const { message, type, components } of dialogue) {
    if (type === 'abort') draft[message.direction === 'in' ? 'sends' : 'receives'](message, peer, 'abort');
    for (const { type: kind, operation, argument = {}, error } of components) {
      if (message.direction === 'out') {
        draft.receives(message, peer, (kind === 'invoke' && operation) || kind, {
          error: error?.name,
          cause: error?.cause,
        });
      } else if (kind === 'invoke' && operation) {
        if (operation === 'mtForwardSM' && isFirst) routeFirst(message, all, draft);
        draft.sends(message, peer, operation, { ...detailsOf(operation, argument, draft), version, negotiate: false });
        isFirst = false;
      }
    }
  }
}

/** A delivery finds its subscriber by what an earlier session stored, so the test must ask for the route first. */
function routeFirst(message: RecordedMessage, all: readonly RecordedMessage[], draft: TestDraft): void {
  const to = all.map(({ protocol, summary }) => protocol === 'store' && /tel:\+(\d+)/.exec(summary)?.[1]).find(Boolean);
  const wasRouted =
    all.find(({ protocol, direction }) => protocol === 'store' && direction === 'in')?.summary === 'found';
  if (!wasRouted) return;
  draft.peer('hlr', {});
  draft.sends(message, 'smsc', 'sendRoutingInfoForSM', { to: to || '447700900002' });
  draft.receives(message, 'smsc', 'result');
}

function detailsOf(operation: OperationName, argument: Data, draft: TestDraft): Data {
  const fields = plain(operation, 'argument', argument, draft);
  if (operation === 'alertServiceCentre') return { msisdn: fields.msisdn };
  if (operation === 'initialDP') {
    const { callingPartyNumber: from, calledPartyNumber, calledPartyBcdNumber, serviceKey } = fields;
    return {
      from,
      to: calledPartyNumber ?? calledPartyBcdNumber,
      terminating: calledPartyNumber !== undefined,
      serviceKey,
    };
  }
  if (operation !== 'mtForwardSM') return { to: fields.msisdn, outcome: fields.smDeliveryOutcome };
  const { sender, userData } = (argument.tpdu ?? {}) as { sender?: Data; userData?: Data };
  if (sender) draft.personal(String(sender.address));
  const from = sender && `${sender.typeOfNumber === 'international' ? '+' : ''}${sender.address}`;
  return { from, text: userData?.text, class: userData?.messageClass, more: fields.moreMessagesToSend };
}

/** The fields as a test writes them, without the short message. */
function plain(
  operation: OperationName,
  part: 'argument' | 'result',
  described: Data | undefined,
  draft: TestDraft,
): Data {
  const { smRpUi: _bytes, tpdu: _tpdu, ussdString: _ussd, text: _text, ...rest } = described ?? {};
  const data = JSON.parse(JSON.stringify(toData(operation, part, rest)));
  markPersonal(data, draft);
  return data;
}

function markPersonal(data: Data, draft: TestDraft): void {
  for (const [key, value] of Object.entries(data)) {
    if (isMap(value)) markPersonal(value, draft);
    else if (PERSONAL.test(key)) draft.personal(String(value));
  }
}
