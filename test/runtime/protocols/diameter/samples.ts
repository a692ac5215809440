export const HEADER = { flags: 0xc0, command: 272, application: 4, hopByHop: 1, endToEnd: 2 };

export const SMS_DEBIT = {
  'Session-Id': 'gw.example.net;1893499200;17;0;a84b4c76e66710',
  'Origin-Host': 'gw.example.net',
  'Origin-Realm': 'example.net',
  'Destination-Realm': 'ocs.example.net',
  'Auth-Application-Id': 4,
  'Service-Context-Id': '12.32274@3gpp.org',
  'CC-Request-Type': 'EVENT_REQUEST',
  'CC-Request-Number': 0,
  'Subscription-Id': { 'Subscription-Id-Type': 'END_USER_E164', 'Subscription-Id-Data': '447700900001' },
  'Requested-Action': 'DIRECT_DEBITING',
  'Multiple-Services-Indicator': 'MULTIPLE_SERVICES_SUPPORTED',
  'Multiple-Services-Credit-Control': {
    'Requested-Service-Unit': { 'CC-Service-Specific-Units': 1 },
    'Service-Identifier': 50,
  },
  'Service-Information': {
    'SMS-Information': {
      'Data-Coding-Scheme': 0,
      'Recipient-Info': { 'Recipient-Address': { 'Address-Type': 'MSISDN', 'Address-Data': '447700900002' } },
      'Originator-Received-Address': { 'Address-Type': 'MSISDN', 'Address-Data': '447700900001' },
    },
  },
};

/** Where Wireshark spells a name otherwise than its standard does. */
export const TSHARK_NAMES = {
  'Acct-Multi-Session-Id': 'Accounting-Multi-Session-Id',
  'SIP-Method': '3GPP-SIP-Method',
  'User-Session-Id': 'User-Session-ID',
  'Reporting-Reason': '3GPP-Reporting-Reason',
  'User-Data': 'Sh-User-Data',
  'Number-Of-Messages-Sent': 'Number-of-Messages-Sent',
};
