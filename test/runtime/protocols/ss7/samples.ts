import { mapAddress } from 'signalbox';
import { hex } from './network.ts';

const msisdn = mapAddress('447700900002');
const centre = mapAddress('447700900100');
const node = mapAddress('44770090010');
const imsi = '001010000000002';
const subscriber = { subscriberIdentity: { msisdn }, gsmScfAddress: centre };
const isup = (digits) => ({ digits, nature: 4, plan: 1, presentation: 0, screening: 0 });
const location = {
  vlrNumber: node,
  cellGlobalIdOrLai: { cellGlobalId: { mcc: '001', mnc: '01', lac: 258, cellId: 772 } },
  mscNumber: centre,
};
const ussd = { dataCodingScheme: 15, ussdString: hex('aa180c3602') };

/** "Hi" for +447700900002, and from +447700900001. */
export const SUBMIT = hex('01 05 0c91447700090020 00 00 02 c834');
export const DELIVER = hex('04 0c91447700090010 00 00 03101021000000 02 c834');

/** For each operation: an argument, a result, and what tshark must find in each, in its own field names. */
export const SAMPLES = {
  sendRoutingInfoForSM: {
    argument: {
      msisdn,
      smRpPri: true,
      serviceCentreAddress: centre,
      gprsSupportIndicator: true,
      smRpMti: 1,
      ipSmGwGuidanceIndicator: true,
    },
    asked: {
      'e164.msisdn': ['447700900002', '447700900100'],
      'gsm_map.sm.sm_RP_PRI': ['1'],
      'gsm_map.sm.sm_RP_MTI': ['1'],
    },
    result: {
      imsi,
      locationInfoWithLmsi: {
        networkNodeNumber: node,
        lmsi: hex('01020304'),
        gprsNodeIndicator: true,
        additionalNumber: { mscNumber: centre },
      },
      ipSmGwGuidance: { minimumDeliveryTime: 30, recommendedDeliveryTime: 200 },
    },
    answered: {
      'e212.imsi': [imsi],
      'e164.msisdn': ['44770090010', '447700900100'],
      'gsm_map.sm.recommendedDeliveryTimeValue': ['200'],
    },
  },
  reportSMDeliveryStatus: {
    argument: {
      msisdn,
      serviceCentreAddress: centre,
      smDeliveryOutcome: 'absentSubscriber',
      absentSubscriberDiagnosticSM: 12,
      ipSmGwSmDeliveryOutcome: 'successfulTransfer',
    },
    asked: {
      'gsm_map.sm.sm_DeliveryOutcome': ['1'],
      'gsm_map.sm.absentSubscriberDiagnosticSM': ['12'],
      'gsm_map.sm.ip_sm_gw_sm_deliveryOutcome': ['2'],
    },
    result: { storedMsisdn: msisdn },
    answered: { 'e164.msisdn': ['447700900002'] },
  },
  informServiceCentre: {
    argument: { storedMsisdn: msisdn, mwStatus: ['mcefSet'] },
    asked: { 'gsm.map.sm.MW.Status.mcef.Set': ['1'], 'gsm.map.sm.MW.Status.mnrf.Set': ['0'] },
  },
  moForwardSM: {
    argument: { smRpDa: { serviceCentreAddress: centre }, smRpOa: { msisdn: node }, smRpUi: SUBMIT, imsi },
    asked: { 'gsm_sms.sms_text': ['Hi'], 'gsm_sms.tp-da': ['447700900002'], 'e212.imsi': [imsi] },
    result: { smRpUi: hex('01 00 03101021000000') },
    answered: { 'gsm_sms.scts.year': ['30'] },
  },
  mtForwardSM: {
    argument: {
      smRpDa: { imsi },
      smRpOa: { serviceCentreAddress: centre },
      smRpUi: DELIVER,
      moreMessagesToSend: true,
      smDeliveryTimer: 300,
    },
    asked: { 'gsm_sms.sms_text': ['Hi'], 'gsm_sms.tp-oa': ['447700900001'], 'gsm_map.sm.smDeliveryTimer': ['300'] },
    result: { smRpUi: hex('0000') },
    answered: { 'gsm_map.sm.sm_RP_UI': ['0000'] },
  },
  alertServiceCentre: {
    argument: { msisdn, serviceCentreAddress: centre },
    asked: { 'e164.msisdn': ['447700900002', '447700900100'] },
    result: {},
  },
  readyForSM: {
    argument: { imsi, alertReason: 'msPresent', additionalAlertReasonIndicator: true },
    asked: {
      'e212.imsi': [imsi],
      'gsm_map.sm.alertReason': ['0'],
      'gsm_map.sm.additionalAlertReasonIndicator_element': ['1'],
    },
    result: {},
  },
  processUnstructuredSSRequest: {
    options: { destinationReference: { digits: imsi, nature: 1, plan: 6 }, originationReference: centre },
    argument: { ...ussd, msisdn },
    asked: { 'gsm_map.ussd_string': ['*100#'], 'e212.imsi': [imsi], 'e164.msisdn': ['447700900100', '447700900002'] },
    result: ussd,
    answered: { 'gsm_map.ussd_string': ['*100#'] },
  },
  unstructuredSSRequest: { argument: ussd, asked: { 'gsm_old.localValue': ['60'] }, result: ussd },
  unstructuredSSNotify: { argument: ussd, asked: { 'gsm_old.localValue': ['61'] }, result: {} },
  anyTimeModification: {
    argument: { ...subscriber, modificationRequestForIpSmGwData: { modifyRegistrationStatus: 'activate' } },
    asked: { 'gsm_map.ms.modifyRegistrationStatus': ['1'], 'e164.msisdn': ['447700900002', '447700900100'] },
    result: { serviceCentreAddress: centre },
    answered: { 'gsm_map.ms.serviceCentreAddress': ['91447700091000'] },
  },
  anyTimeSubscriptionInterrogation: {
    argument: {
      ...subscriber,
      requestedSubscriptionInfo: {
        requestedSsInfo: { ssCode: 0x21, basicService: { teleservice: 0x11 } },
        odb: true,
        cwInfo: true,
        clipInfo: true,
        clirInfo: true,
        holdInfo: true,
      },
    },
    asked: {
      'gsm_map.ss.ss_Code': ['33'],
      ...Object.fromEntries(
        ['odb', 'cw_Info', 'clip_Info', 'clir_Info', 'hold_Info'].map((name) => [`gsm_map.ms.${name}_element`, ['1']]),
      ),
    },
    result: {
      callForwardingData: {
        forwardingFeatureList: [
          {
            basicService: { teleservice: 0x10 },
            ssStatus: 5,
            forwardedToNumber: node,
            forwardingOptions: 8,
            noReplyConditionTime: 20,
          },
        ],
      },
      callBarringData: { callBarringFeatureList: [{ ssStatus: 4 }] },
      odbInfo: {
        odbData: {
          odbGeneralData: ['internationalOgCallsBarred', 'premiumRateInformationOgCallsBarred', 'allIcCallsBarred'],
          odbHplmnData: ['type2'],
        },
      },
      callWaitingData: { cwFeatureList: [{ basicService: { teleservice: 0x11 }, ssStatus: 7 }] },
      callHoldData: { ssStatus: 1 },
      clipData: { ssStatus: 2, overrideCategory: 'overrideDisabled' },
      clirData: { ssStatus: 3, cliRestrictionOption: 'temporaryDefaultAllowed' },
    },
    answered: {
      'gsm_map.ms.ss_Status': ['05', '04', '07', '01', '02', '03'],
      'gsm_map.ms.noReplyConditionTime': ['20'],
      'gsm.map.ms.ODB.GeneralData.allIC.CallsBarred': ['1'],
      'gsm.map.ms.ODB.GeneralData.premiumRateInformationOGCallsBarred': ['1'],
      'gsm.map.ms.ODB.GeneralData.allOG.CallsBarred': ['0'],
      'gsm_map.ms.overrideCategory': ['1'],
      'gsm_map.ms.cliRestrictionOption': ['2'],
    },
  },
  anyTimeInterrogation: {
    argument: {
      ...subscriber,
      requestedInfo: {
        locationInformation: true,
        subscriberState: true,
        currentLocation: true,
        requestedDomain: 'csDomain',
      },
    },
    asked: {
      'gsm_map.ms.requestedDomain': ['0'],
      'gsm_map.ms.currentLocation_element': ['1'],
      'e164.msisdn': ['447700900002', '447700900100'],
    },
    result: {
      subscriberInfo: {
        locationInformation: { ageOfLocationInformation: 3, ...location },
        subscriberState: { netDetNotReachable: 'imsiDetached' },
      },
    },
    answered: {
      'gsm_map.cellGlobalIdOrServiceAreaIdFixedLength': ['00f11001020304'],
      'gsm_map.ms.netDetNotReachable': ['1'],
      'e164.msisdn': ['44770090010', '447700900100'],
    },
  },
  initialDP: {
    argument: {
      serviceKey: 300,
      calledPartyNumber: isup('44770090010'),
      callingPartyNumber: { ...isup('447700900001'), presentation: 1, screening: 3 },
      eventTypeBcsm: 'termAttemptAuthorized',
      imsi,
      locationInformation: location,
      basicService: { teleservice: 0x11 },
      mscAddress: centre,
      calledPartyBcdNumber: msisdn,
    },
    asked: {
      'camel.serviceKey': ['300'],
      'camel.eventTypeBCSM': ['12'],
      'isup.called': ['44770090010'],
      'isup.calling': ['447700900001'],
      'gsm_a.dtap.cld_party_bcd_num': ['447700900002'],
      'e212.imsi': [imsi],
    },
  },
  connect: {
    argument: {
      destinationRoutingAddress: [isup('447700900003')],
      originalCalledPartyId: isup('447700900002'),
      oCsiApplicable: true,
    },
    asked: { 'camel.local': ['20'], 'isup.called': ['447700900003'], 'isup.original_called_number': ['447700900002'] },
  },
  releaseCall: { argument: { cause: 21 }, asked: { 'camel.local': ['22'], 'camel.cause_indicator': ['21'] } },
  continue: { argument: {}, asked: { 'camel.local': ['31'] } },
};
