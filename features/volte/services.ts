import type { Rule } from './rules.ts';

export interface SupplementaryService {
  /** The user has switched it on. */
  readonly active: boolean;
  readonly operatorAuthorized: boolean;
  /** The subscriber's own data does not mention the service, so this is the network's default. */
  readonly isNetworkDefault?: boolean;
}

export interface Presentation extends SupplementaryService {
  /** The user is shown even a restricted identity. */
  readonly override: boolean;
}

export interface Restriction extends SupplementaryService {
  readonly mode: 'permanent' | 'temporary';
  /** In temporary mode: what applies to a call for which the user asks nothing. */
  readonly restrictedByDefault: boolean;
}

export interface RuleService extends SupplementaryService {
  readonly rules: readonly Rule[];
}

export interface Diversion extends RuleService {
  readonly noReplySeconds: number | undefined;
}

export interface AlertingGroup extends SupplementaryService {
  /** The pilot identity. */
  readonly identity: string;
  readonly groupType: 'single-user' | 'multiple-users';
  readonly membership: 'demand' | 'permanent';
  readonly members: readonly { readonly uri: string; readonly active: boolean }[];
}

/** A subscriber's simservs (TS 24.623), with the operator's part (TS 29.364). A service that is not given is absent. */
export interface Services {
  readonly oip?: Presentation | undefined;
  readonly oir?: Restriction | undefined;
  readonly tip?: Presentation | undefined;
  readonly tir?: Restriction | undefined;
  readonly icb?: RuleService | undefined;
  readonly ocb?: RuleService | undefined;
  readonly cdiv?: Diversion | undefined;
  readonly cw?: SupplementaryService | undefined;
  readonly hold?: SupplementaryService | undefined;
  readonly flexibleAlerting?: AlertingGroup | undefined;
}

export function inForce<Service extends SupplementaryService>(service: Service | undefined): service is Service {
  return service?.active === true && service.operatorAuthorized;
}
