export { ConvertUssiText } from './convert-ussi-text.ts';
export { DetermineUssiMode } from './determine-ussi-mode.ts';
export { HandleMobileInitiatedUssd } from './handle-mobile-initiated-ussd.ts';
export { HandleUssiInvite } from './handle-ussi-invite.ts';
