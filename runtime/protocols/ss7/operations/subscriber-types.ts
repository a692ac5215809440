// TS 29.002 17.7.1 and 17.7.4.
import { choice, optional, sequence, sequenceOf } from '../ber/structures.ts';
import { enumerated, explicit, flag, integer, namedBits, octets, opaque, tagged } from '../ber/types.ts';
import { cell } from './cell-identity.ts';
import {
  address,
  code,
  extensionContainer,
  extensionContainerAt,
  isdnAddress,
  subscriberIdentity,
} from './common-types.ts';

const ussdText = { dataCodingScheme: code, ussdString: octets(1, 160) };

export const ussdArgument = sequence({
  ...ussdText,
  alertingPattern: optional(code),
  msisdn: optional(tagged(0, isdnAddress)),
});

export const ussdResult = sequence(ussdText);

export const modificationArgument = sequence({
  subscriberIdentity: explicit(0, subscriberIdentity),
  gsmScfAddress: tagged(1, isdnAddress),
  extensionContainer: extensionContainerAt(5),
  modificationRequestForIpSmGwData: optional(
    tagged(
      8,
      sequence({
        modifyRegistrationStatus: optional(tagged(0, enumerated(['deactivate', 'activate']))),
        extensionContainer: extensionContainerAt(1),
      }),
    ),
  ),
});

export const modificationResult = sequence({
  extensionContainer: extensionContainerAt(2),
  serviceCentreAddress: optional(tagged(9, address)),
});

export const basicService = choice({ bearerService: tagged(2, code), teleservice: tagged(3, code) });

export const subscriptionArgument = sequence({
  subscriberIdentity: explicit(0, subscriberIdentity),
  requestedSubscriptionInfo: tagged(
    1,
    sequence({
      requestedSsInfo: optional(tagged(1, sequence({ ssCode: code, basicService: optional(basicService) }))),
      odb: optional(tagged(2, flag)),
      requestedCamelSubscriptionInfo: optional(tagged(3, enumerated(['oCsi', 'tCsi']))),
      extensionContainer: extensionContainerAt(6),
      cwInfo: optional(tagged(10, flag)),
      clipInfo: optional(tagged(11, flag)),
      clirInfo: optional(tagged(12, flag)),
      holdInfo: optional(tagged(13, flag)),
    }),
  ),
  gsmScfAddress: tagged(2, isdnAddress),
  extensionContainer: extensionContainerAt(3),
  longFtnSupported: optional(tagged(4, flag)),
});

const forwardingFeature = sequence({
  basicService: optional(basicService),
  ssStatus: tagged(4, code),
  forwardedToNumber: optional(tagged(5, isdnAddress)),
  forwardedToSubaddress: optional(tagged(8, octets(1, 21))),
  forwardingOptions: optional(tagged(6, code)),
  noReplyConditionTime: optional(tagged(7, integer)),
  extensionContainer: extensionContainerAt(9),
  longForwardedToNumber: optional(tagged(10, address)),
});

const barringFeature = sequence({ basicService: optional(basicService), ssStatus: tagged(4, code) });
const waitingFeature = sequence({ basicService: explicit(1, basicService), ssStatus: tagged(2, code) });
const ssStatus = tagged(1, code);

const operatorBarring = sequence({
  odbGeneralData: namedBits(
    [
      'allOgCallsBarred',
      'internationalOgCallsBarred',
      'internationalOgCallsNotToHplmnCountryBarred',
      'premiumRateInformationOgCallsBarred',
      'premiumRateEntertainmentOgCallsBarred',
      'ssAccessBarred',
      'interzonalOgCallsBarred',
      'interzonalOgCallsNotToHplmnCountryBarred',
      'interzonalOgCallsAndInternationalOgCallsNotToHplmnCountryBarred',
      'allEctBarred',
      'chargeableEctBarred',
      'internationalEctBarred',
      'interzonalEctBarred',
      'doublyChargeableEctBarred',
      'multipleEctBarred',
      'allPacketOrientedServicesBarred',
      'roamerAccessToHplmnApBarred',
      'roamerAccessToVplmnApBarred',
      'roamingOutsidePlmnOgCallsBarred',
      'allIcCallsBarred',
      'roamingOutsidePlmnIcCallsBarred',
      'roamingOutsidePlmnIcountryIcCallsBarred',
      'roamingOutsidePlmnBarred',
      'roamingOutsidePlmnCountryBarred',
      'registrationAllCfBarred',
      'registrationCfNotToHplmnBarred',
      'registrationInterzonalCfBarred',
      'registrationInterzonalCfNotToHplmnBarred',
      'registrationInternationalCfBarred',
    ],
    15,
  ),
  odbHplmnData: optional(namedBits(['type1', 'type2', 'type3', 'type4'], 4)),
});

const restriction = enumerated(['permanent', 'temporaryDefaultRestricted', 'temporaryDefaultAllowed']);

const camelTrigger = sequence({
  triggerDetectionPoint: enumerated([]),
  serviceKey: integer,
  gsmScfAddress: tagged(0, isdnAddress),
  defaultCallHandling: optional(tagged(1, enumerated(['continueCall', 'releaseCall']))),
});
const csi = sequence({ tdpDataList: sequenceOf(camelTrigger) });

export const subscriptionResult = sequence({
  callForwardingData: optional(tagged(1, sequence({ forwardingFeatureList: sequenceOf(forwardingFeature) }))),
  callBarringData: optional(tagged(2, sequence({ callBarringFeatureList: sequenceOf(barringFeature) }))),
  odbInfo: optional(tagged(3, sequence({ odbData: operatorBarring }))),
  camelSubscriptionInfo: optional(
    tagged(4, sequence({ oCsi: optional(tagged(0, csi)), tCsi: optional(tagged(3, csi)) })),
  ),
  extensionContainer: extensionContainerAt(7),
  callWaitingData: optional(tagged(12, sequence({ cwFeatureList: tagged(1, sequenceOf(waitingFeature)) }))),
  callHoldData: optional(tagged(13, sequence({ ssStatus }))),
  clipData: optional(
    tagged(
      14,
      sequence({ ssStatus, overrideCategory: tagged(2, enumerated(['overrideEnabled', 'overrideDisabled'])) }),
    ),
  ),
  clirData: optional(tagged(15, sequence({ ssStatus, cliRestrictionOption: optional(tagged(2, restriction)) }))),
});

export const interrogationArgument = sequence({
  subscriberIdentity: explicit(0, subscriberIdentity),
  requestedInfo: tagged(
    1,
    sequence({
      locationInformation: optional(tagged(0, flag)),
      subscriberState: optional(tagged(1, flag)),
      extensionContainer: extensionContainerAt(2),
      currentLocation: optional(tagged(3, flag)),
      requestedDomain: optional(tagged(4, enumerated(['csDomain', 'psDomain']))),
    }),
  ),
  gsmScfAddress: tagged(3, isdnAddress),
  extensionContainer: extensionContainerAt(2),
});

export const locationInformation = sequence({
  ageOfLocationInformation: optional(integer),
  geographicalInformation: optional(tagged(0, octets(8))),
  vlrNumber: optional(tagged(1, isdnAddress)),
  locationNumber: optional(tagged(2, octets(2, 10))),
  cellGlobalIdOrLai: optional(explicit(3, choice({ cellGlobalId: tagged(0, cell(7)), lai: tagged(1, cell(5)) }))),
  extensionContainer: extensionContainerAt(4),
  mscNumber: optional(tagged(6, isdnAddress)),
  currentLocationRetrieved: optional(tagged(8, flag)),
  saiPresent: optional(tagged(9, flag)),
  locationInformationEps: optional(tagged(10, opaque)),
});

export const subscriberState = choice({
  assumedIdle: tagged(0, flag),
  camelBusy: tagged(1, flag),
  netDetNotReachable: enumerated(['msPurged', 'imsiDetached', 'restrictedArea', 'notRegistered']),
  notProvidedFromVlr: tagged(2, flag),
});

export const interrogationResult = sequence({
  subscriberInfo: sequence({
    locationInformation: optional(tagged(0, locationInformation)),
    subscriberState: optional(explicit(1, subscriberState)),
    extensionContainer: extensionContainerAt(2),
  }),
  extensionContainer,
});
