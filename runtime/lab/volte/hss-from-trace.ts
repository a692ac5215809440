import { decodeText } from '../../../dsl/text/decode.ts';
import { HSS_PARTY } from '../../adapters/subscribers/sh-client.ts';
import { type DiameterMessage, decodeMessage } from '../../protocols/diameter/codec/message.ts';
import { isSuccessResult } from '../../protocols/diameter/dictionary/commands.ts';
import { digitsOf } from '../../protocols/sip/message/uri.ts';
import type { RecordedMessage, TestDraft } from '../peer.ts';

/** What a test can compare of a UDR or an SNR. */
export function shRequestDetails({ avps }: DiameterMessage) {
  return {
    publicId: avps.get('User-Identity')?.get('Public-Identity') ?? '',
    serviceIndication: avps.get('Service-Indication')?.toString(),
    data: avps.get('Data-Reference'),
  };
}

/** Gives the simulated HSS the documents that the real one gave, or its silence or its refusal. */
export function hssFromTrace(messages: readonly RecordedMessage[], draft: TestDraft): void {
  const exchanged = messages.flatMap(({ party, bytes }) =>
    party === HSS_PARTY && bytes ? [decodeMessage(bytes)] : [],
  );
  for (const request of exchanged.filter(({ isRequest }) => isRequest)) {
    const answer = exchanged.find(({ isRequest, endToEnd }) => !isRequest && endToEnd === request.endToEnd);
    const result = answer?.avps.get('Result-Code');
    const isRefused = result !== undefined && !isSuccessResult(result);
    draft.peer(HSS_PARTY, !answer ? { answer: { silence: true } } : isRefused ? { answer: { result } } : {});
    const { publicId, serviceIndication } = shRequestDetails(request);
    const number = digitsOf(publicId);
    const xml = answer?.avps.get('User-Data');
    if (number) draft.personal(number);
    if (number && xml && serviceIndication)
      draft.subscriber(number, { repositoryData: { [serviceIndication]: decodeText(xml) } });
  }
}
