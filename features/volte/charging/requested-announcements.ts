import type { DiameterMessage } from 'signalbox';

export interface RequestedAnnouncement {
  readonly id: number;
  /** How long before the grant runs out to play it. Unset is at once, and 0 is once the final units have. */
  readonly leadMs?: number | undefined;
  readonly isFree?: boolean;
  readonly isForRemoteParty?: boolean;
  readonly language?: string | undefined;
}

/** The Announcement-Information of an answer (TS 32.281), in order, and only for the party of the first. */
export function announcementInformation({ avps }: DiameterMessage): RequestedAnnouncement[] {
  const requested = avps
    .all('Multiple-Services-Credit-Control')
    .flatMap((credit) => credit.all('Announcement-Information'))
    .sort((one, other) => (one.get('Announcement-Order') ?? 2 ** 32) - (other.get('Announcement-Order') ?? 2 ** 32))
    .map((information) => {
      const leadSeconds = information.get('Time-Indicator');
      return {
        id: information.get('Announcement-Identifier') ?? 0,
        leadMs: leadSeconds === undefined ? undefined : leadSeconds * 1000,
        isFree: information.get('Quota-Indicator') === 'QUOTA_IS_NOT_USED_DURING_PLAYBACK',
        isForRemoteParty: information.get('Play-Alternative') === 'REMOTE_PARTY',
        language: information.get('Language'),
      };
    })
    .filter(({ id }) => id !== 0);
  return requested.filter(({ isForRemoteParty }) => isForRemoteParty === requested[0]?.isForRemoteParty);
}

/** The OC-Play-Announcement-Id AVPs of an answer. */
export function vendorAnnouncements({ avps }: DiameterMessage): RequestedAnnouncement[] {
  return [avps, ...avps.all('Multiple-Services-Credit-Control')]
    .flatMap((list) => list.all('OC-Play-Announcement-Id'))
    .filter((id) => id > 0)
    .map((id) => ({ id }));
}
