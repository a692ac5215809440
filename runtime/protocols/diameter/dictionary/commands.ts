export const DiameterApplication = {
  Common: 0,
  Accounting: 3,
  CreditControl: 4,
  Sh: 16777217,
  Relay: 0xffffffff,
} as const;

export const DiameterCommand = {
  CapabilitiesExchange: 257,
  ReAuth: 258,
  Accounting: 271,
  CreditControl: 272,
  AbortSession: 274,
  SessionTermination: 275,
  DeviceWatchdog: 280,
  DisconnectPeer: 282,
  UserData: 306,
  ProfileUpdate: 307,
  SubscribeNotifications: 308,
  PushNotification: 309,
} as const;

/** RFC 6733 section 7.1 and RFC 8506 section 9. */
export const DiameterResult = {
  Success: 2001,
  LimitedSuccess: 2002,
  CommandUnsupported: 3001,
  UnableToDeliver: 3002,
  TooBusy: 3004,
  ApplicationUnsupported: 3007,
  UnknownPeer: 3010,
  ElectionLost: 4003,
  EndUserServiceDenied: 4010,
  CreditControlNotApplicable: 4011,
  CreditLimitReached: 4012,
  AvpUnsupported: 5001,
  UnknownSessionId: 5002,
  MissingAvp: 5005,
  NoCommonApplication: 5010,
  UnsupportedVersion: 5011,
  UnableToComply: 5012,
  InvalidAvpLength: 5014,
  InvalidMessageLength: 5015,
  UserUnknown: 5030,
} as const;

export function isSuccessResult(code: number | undefined): boolean {
  return code !== undefined && code >= 2000 && code < 3000;
}

export function isProtocolError(code: number | undefined): boolean {
  return code !== undefined && code >= 3000 && code < 4000;
}

const COMMAND_NAMES = new Map<number, string>(
  Object.entries(DiameterCommand).map(([name, code]) => [code, name.replace(/\B[A-Z]/g, '-$&')]),
);

/** Such as `Credit-Control`. */
export function commandName(code: number): string | undefined {
  return COMMAND_NAMES.get(code);
}

/** Such as `CCR` or `CCA`. */
export function commandAbbreviation(code: number, isRequest: boolean): string {
  const initials = code === DiameterCommand.Accounting ? 'AC' : commandName(code)?.replace(/[^A-Z]/g, '');
  return `${initials ?? `${code}-`}${isRequest ? 'R' : 'A'}`;
}
