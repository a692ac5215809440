export { DetermineChargeMode } from './determine-charge-mode.ts';
export { DiameterMMTelInfo } from './diameter-mmtel-info.ts';
export { SetOcsAnnouncementID } from './set-ocs-announcement-id.ts';
export { SuppressSdpCdr } from './suppress-sdp-cdr.ts';
export { VolteInterimCdr } from './volte-interim-cdr.ts';
export { VolteNetworkKPI } from './volte-network-kpi.ts';
export { VolteSipAvpCdr } from './volte-sip-avp-cdr.ts';
