export * from './classify/determine-is-sms-over-ip.ts';
export * from './classify/determine-msisdn.ts';
export * from './classify/determine-network-operator.ts';
export * from './classify/determine-session-plan.ts';
export * from './classify/determine-session-type.ts';
export * from './delivery/abandoned.ts';
export * from './delivery/cs-delivery.ts';
export * from './delivery/delivery-report-handover.ts';
export * from './delivery/fetch-routing-info.ts';
export * from './delivery/fields.ts';
export * from './delivery/generate-message-reference.ts';
export { DeliveryMapper, type DeliveryMapping, type PsFailure, standardDeliveryMapping } from './delivery/mapper.ts';
export * from './delivery/ps-delivery.ts';
export * from './dialogue/accept-dialog.ts';
export * from './dialogue/determine-tcap-message-components.ts';
export * from './dialogue/end-session.ts';
export * from './dialogue/reject-dialog.ts';
export * from './dialogue/sccp-whitelist.ts';
export * from './fields.ts';
export {
  SmsMessageClass,
  SmsProtocolId,
  SmsRecipient,
  SmsSender,
  SmsServiceCentre,
  SmsType,
} from './message-fields.ts';
export * from './network/extract-network-info.ts';
export * from './network/fields.ts';
export * from './routing/adjust-routing-info-response.ts';
export * from './routing/determine-sri-for-sm-failure-result.ts';
export * from './routing/fetch-imsi.ts';
export * from './routing/generate-mt-correlation-id.ts';
export * from './routing/map-proxy.ts';
export * from './routing/modify-sri-leg.ts';
export * from './routing/store-routing-info.ts';
export { IPSMGWSharedConfig } from './settings.ts';
export * from './sms-reject.ts';
export { MoSubmission, MoSubmissionFailed, SentSubmitReport, SubmissionRejectCause } from './submission/fields.ts';
export * from './submission/mapper.ts';
export * from './submission/mo-submission.ts';
export * from './submission/mo-submission-location.ts';
export * from './submission/mo-submit-report.ts';
