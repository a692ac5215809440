export type { IsupNumber } from '../../protocols/ss7/operations/call-control-types.ts';
export type { CellIdentity } from '../../protocols/ss7/operations/cell-identity.ts';
export { type MapAddress, mapAddress } from '../../protocols/ss7/operations/common-types.ts';
export type {
  TcapComponent,
  TcapError,
  TcapFailure,
  TcapFailureReason,
  TcapInvoke,
  TcapOutcome,
  TcapResult,
} from '../../protocols/ss7/operations/components.ts';
export type { ApplicationContext, ApplicationContextName } from '../../protocols/ss7/operations/contexts.ts';
export {
  DELIVERY_FAILURE_CAUSES,
  type DeliveryFailureCause,
  MAP_ERROR_NAMES,
  type MapError,
  type MapErrorName,
} from '../../protocols/ss7/operations/errors.ts';
export type {
  ArgumentOf as TcapArgumentOf,
  OperationName as TcapOperationName,
  ResultOf as TcapResultOf,
} from '../../protocols/ss7/operations/operations.ts';
export {
  decodeUssdText,
  encodeUssdText,
  languageOfTag as ussdLanguageOfTag,
  USSD_LANGUAGES,
  type UssdLanguage,
  type UssdString,
} from '../../protocols/ss7/operations/ussd-text.ts';
export {
  formatSccpAddress,
  parseSccpAddress,
  SCCP_ADDRESS,
  type SccpAddress,
} from '../../protocols/ss7/sccp/address-notation.ts';
export type { DialogueOptions as TcapDialogueOptions } from '../../protocols/ss7/tcap/dialogue-options.ts';
export * from './guards.ts';
export * from './leg.ts';
export * from './service.ts';
