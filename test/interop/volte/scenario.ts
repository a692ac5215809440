/** Writes SIPp scenarios from a list of steps, with the headers and media of a VoLTE phone. */

const describeMedia = (version, direction) => `Content-Type: application/sdp
Content-Length: [len]

v=0
o=- [call_number] ${version} IN IP4 [local_ip]
s=-
c=IN IP4 [local_ip]
t=0 0
m=audio [media_port] RTP/AVP 104 102 105 100
b=AS:41
b=RS:512
b=RR:1537
a=rtpmap:104 AMR-WB/16000/1
a=fmtp:104 mode-change-capability=2;max-red=0
a=rtpmap:102 AMR/8000/1
a=fmtp:102 mode-change-capability=2;max-red=0
a=rtpmap:105 telephone-event/16000
a=rtpmap:100 telephone-event/8000
a=ptime:20
a=maxptime:240
a=${direction}`;

const NO_BODY = 'Content-Length: 0';
const CONTACT =
  'Contact: <sip:phone@[local_ip]:[local_port]>;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel";audio';
const VIA = 'Via: SIP/2.0/UDP [local_ip]:[local_port];branch=';
const FROM = 'From: <sip:+447700900001@ims.example.com;user=phone>;tag=a[call_number]';

const send = (lines, attributes = '') => `<send ${attributes}><![CDATA[\n${lines.join('\n')}\n]]></send>`;
const inDialog = (method, sequence, rest, attributes?) =>
  send(
    [
      `${method} [next_url] SIP/2.0`,
      `${VIA}[branch]`,
      'Max-Forwards: 70',
      FROM,
      '[last_To:]',
      'Call-ID: [call_id]',
      `CSeq: ${sequence} ${method}`,
      ...rest,
    ],
    attributes,
  );

export const scenario = (...steps) =>
  `<?xml version="1.0"?>\n<scenario name="volte">\n${steps.flat(Number.POSITIVE_INFINITY).join('\n')}\n</scenario>\n`;

/** The call fails unless the message matches `pattern`. */
export function receive(name, pattern?) {
  const kind = typeof name === 'number' ? 'response' : 'request';
  const check = pattern
    ? `<action><ereg regexp="${pattern}" search_in="msg" check_it="true" assign_to="seen"/><log message="[$seen]"/></action>`
    : '';
  return `<recv ${kind}="${name}" rrs="true">${check}</recv>`;
}

export const maybe = (...statuses) => statuses.map((status) => `<recv response="${status}" optional="true"/>`);
export const pause = (ms) => `<pause milliseconds="${ms}"/>`;

export const caller = {
  /** `number` may be a SIPp keyword. */
  invite: (number, host = 'ims.example.com') =>
    send(
      [
        `INVITE sip:+${number}@${host};user=phone SIP/2.0`,
        `${VIA}z9hG4bK-invite-[pid]-[call_number]`,
        'Max-Forwards: 68',
        'Route: <sip:[remote_ip]:[remote_port];lr>',
        FROM,
        `To: <sip:+${number}@ims.example.com;user=phone>`,
        'Call-ID: [call_id]',
        'CSeq: 1 INVITE',
        CONTACT,
        'P-Asserted-Identity: <sip:+447700900001@ims.example.com>, <tel:+447700900001>',
        `P-Served-User: <sip:+${number}@ims.example.com>;sescase=term;regstate=reg`,
        'P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mmtel',
        'P-Charging-Vector: icid-value=[pid]-[call_number];orig-ioi=ims.example.com',
        'Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel"',
        'Allow: INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, MESSAGE, REFER, NOTIFY, INFO, OPTIONS',
        'Supported: timer, replaces, histinfo',
        describeMedia(1, 'sendrecv'),
      ],
      'retrans="500"',
    ),
  ack: (sequence = 1) => inDialog('ACK', sequence, [NO_BODY]),
  ackRefusal: (number) =>
    send([
      `ACK sip:+${number}@ims.example.com;user=phone SIP/2.0`,
      '[last_Via:]',
      'Max-Forwards: 70',
      FROM,
      '[last_To:]',
      'Call-ID: [call_id]',
      'CSeq: 1 ACK',
      NO_BODY,
    ]),
  offer: (sequence, direction) =>
    inDialog('INVITE', sequence, [CONTACT, describeMedia(sequence, direction)], 'retrans="500"'),
  bye: (sequence = 2) => [inDialog('BYE', sequence, [NO_BODY], 'retrans="500"'), receive(200)],
};

const respond = (status, to, rest) =>
  send([`SIP/2.0 ${status}`, '[last_Via:]', '[last_From:]', to, '[last_Call-ID:]', '[last_CSeq:]', ...rest]);
const TAGGED = '[last_To:];tag=b[call_number]';

export const callee = {
  ring: respond('180 Ringing', TAGGED, [CONTACT, NO_BODY]),
  answer: respond('200 OK', TAGGED, [CONTACT, describeMedia(1, 'sendrecv')]),
  refuse: (status) => respond(status, TAGGED, [NO_BODY]),
  accept: (version, direction) => respond('200 OK', '[last_To:]', [CONTACT, describeMedia(version, direction)]),
  hungUp: [receive('BYE'), respond('200 OK', '[last_To:]', [NO_BODY])],
};

/** Answers an INVITE that matches `pattern`, plays for a moment, and hangs up. */
export const mediaServer = (pattern) => [
  receive('INVITE', pattern),
  callee.answer,
  `<recv request="ACK"><action>
    <ereg regexp=".*" search_in="hdr" header="From:" assign_to="from"/>
    <ereg regexp=".*" search_in="hdr" header="To:" assign_to="to"/>
  </action></recv>`,
  pause(100),
  send(
    [
      'BYE [next_url] SIP/2.0',
      `${VIA}[branch]`,
      'Max-Forwards: 70',
      'From:[$to]',
      'To:[$from]',
      'Call-ID: [call_id]',
      'CSeq: 1 BYE',
      NO_BODY,
    ],
    'retrans="500"',
  ),
  receive(200),
];

export const simservs = (services) =>
  `<simservs xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap" xmlns:cp="urn:ietf:params:xml:ns:common-policy">${services}</simservs>`;

export const rule = (service, conditions, action) =>
  `<${service}><cp:ruleset><cp:rule id="only"><cp:conditions>${conditions}</cp:conditions><cp:actions>${action}</cp:actions></cp:rule></cp:ruleset></${service}>`;

export const divertWhen = (conditions, target) =>
  rule('communication-diversion', conditions, `<forward-to><target>${target}</target></forward-to>`);
