import { expect, test } from 'vitest';
import { networkOfCell, networkOfDomain, networkOfImsi } from '../../../features/sms/network/mcc-mnc.ts';

test.each(
  [
    [networkOfCell, '3GPP-E-UTRAN-FDD;utran-cell-id-3gpp="234150001000019B"', '234 15'],
    [networkOfCell, '3GPP-E-UTRAN-TDD; utran-cell-id-3gpp=3102600001000019b', '310 260'],
    [networkOfCell, '3GPP-NR-FDD; utran-cell-id-3gpp=23415A00001000000019', '234 15'],
    [networkOfCell, '3GPP-UTRAN-FDD; utran-sai-3gpp=23415ABCD0001', '234 15'],
    [networkOfCell, '3GPP-E-UTRAN-FDD; utran-cell-id-3gpp=23415', undefined],
    [networkOfDomain, '"ims.mnc015.mcc234.3gppnetwork.org"', '234 15'],
    [networkOfDomain, 'ims.mnc012.mcc310.3gppnetwork.org', '310 012'],
    [networkOfDomain, 'visited.example.com', undefined],
    [networkOfImsi, '001010000000002', '001 01'],
    [networkOfImsi, '310260000000002', '310 260'],
  ].map(([read, text, expected]) => [text, expected, read]),
)('%s is the network %s', (text, expected, read) => {
  const network = read(text);
  expect(network && `${network.mcc} ${network.mnc}`).toBe(expected);
});
