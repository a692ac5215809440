import { ServiceIndication } from '../../api/subscribers/index.ts';
import type { Data } from '../peer.ts';

const SIMSERVS =
  'xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap" xmlns:cp="urn:ietf:params:xml:ns:common-policy" xmlns:ocp="urn:oma:xml:xdm:common-policy"';

/** The short forms in which a test gives documents. */
export const DOCUMENT_PROPERTIES = {
  simservs: {
    type: 'string',
    description: 'The elements of the services, without a root. The prefixes cp and ocp are declared.',
  },
  odb: { type: 'string', description: 'The elements of operator-determined barring, without a root.' },
} as const;

export function documentsOf({ simservs, odb, repositoryData }: Data = {}): Record<string, string> {
  return {
    ...(typeof simservs === 'string' && {
      [ServiceIndication.Services]: `<MMTelServices ${SIMSERVS}>${simservs}</MMTelServices>`,
    }),
    ...(typeof odb === 'string' && {
      [ServiceIndication.OperatorBarring]: `<OdbForImsOrientedServices><OdbForImsMultimediaTelephonyServices>${odb}</OdbForImsMultimediaTelephonyServices></OdbForImsOrientedServices>`,
    }),
    ...(repositoryData as Record<string, string> | undefined),
  };
}

/** TS 29.328 annex D. */
export function shData(indication: string, sequenceNumber: number, xml: string): string {
  if (xml.includes('Sh-Data')) return xml;
  const content = xml.replace(/^\s*<\?xml[^>]*>/, '');
  return `<Sh-Data><RepositoryData><ServiceIndication>${indication}</ServiceIndication><SequenceNumber>${sequenceNumber}</SequenceNumber><ServiceData>${content}</ServiceData></RepositoryData></Sh-Data>`;
}
