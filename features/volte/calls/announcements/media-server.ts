import { type Infer, type Session, type SipLeg, SipRequest, type SipService } from 'signalbox';
import { SDP, WHILE_CALL_LASTS } from '../legs.ts';

export const MEDIA_SERVER_LEG = 'mediaServer';
/** Runs for as long as an announcement is in progress, whatever that is waiting for. */
export const ANNOUNCEMENT_TIMER = 'Announcement';

const LOCALE = { type: 'string', description: 'The language to play in, such as `en_GB`.' } as const;

export const ANNOUNCEMENT_SETTINGS = {
  type: 'object',
  properties: {
    mediaServer: {
      type: 'string',
      pattern: '^sips?:[^@\\s]+@[^\\s?]+$',
      description: "The URI of the media server's announcement service, such as `sip:annc@mrf.example.com`.",
    },
    nextHop: {
      type: 'string',
      pattern: '^sips?:',
      description: 'Where requests for the media server are sent, if not to `sip.nextHop`.',
    },
    url: {
      type: 'string',
      default: '/provisioned/{id}',
      description: 'What is played for an announcement that has no URL of its own. `{id}` stands for its ID.',
    },
    locale: LOCALE,
    announcements: {
      type: 'object',
      default: {},
      description: 'By ID: how an announcement differs from the others.',
      propertyNames: { pattern: '^\\d+$' },
      additionalProperties: {
        type: 'object',
        properties: {
          url: { type: 'string', description: 'What the media server plays.' },
          repeat: { type: 'integer', minimum: 1, description: 'How often it is played.' },
          delayMs: { type: 'integer', minimum: 0, description: 'The pause between repeats.' },
          durationMs: { type: 'integer', minimum: 1, description: 'The longest that it plays.' },
          locale: LOCALE,
        },
        additionalProperties: false,
      },
    },
    answerTimeoutMs: {
      type: 'integer',
      minimum: 1,
      default: 4000,
      description: 'How long the media server has to answer, before the call goes on without the announcement.',
    },
    maxPlayMs: {
      type: 'integer',
      minimum: 1,
      default: 120_000,
      description: 'After this, an announcement that the media server has not ended is cut off.',
    },
  },
  additionalProperties: false,
} as const;

export const ANNOUNCEMENT_COUNTERS = {
  EarlyMediaAnnouncementStarted: 'The caller began to hear an announcement before the call was answered.',
  MidCallAnnouncementStarted: 'A party to an answered call began to hear an announcement.',
  AnnouncementCompleted: 'The media server played an announcement to its end.',
  AnnouncementInterrupted: 'A party hung up or made a new offer, or `maxPlayMs` passed.',
  AnnouncementFailed: 'An announcement could not be played, and the call went on without it.',
} as const;

/** What one run of the feature gives to the announcement in progress. */
export interface Stage {
  readonly session: Session;
  readonly settings: Infer<typeof ANNOUNCEMENT_SETTINGS>;
  readonly sip: SipService;
  readonly language: string | undefined;
  readonly count: (counter: keyof typeof ANNOUNCEMENT_COUNTERS) => void;
  readonly fail: (cause: string) => void;
}

export function waitAtMost({ session }: Stage, durationMs: number): void {
  session.startTimer(ANNOUNCEMENT_TIMER, durationMs, WHILE_CALL_LASTS);
}

/** Asks the media server to play to the party that `offer` describes (RFC 4240 §3). */
export function callMediaServer(stage: Stage, id: number, offer: Buffer | undefined): SipLeg | undefined {
  const { settings } = stage;
  if (!settings.mediaServer || !offer) {
    stage.fail(settings.mediaServer ? 'the listener has described no media' : 'no mediaServer is configured');
    return undefined;
  }
  const own = settings.announcements[id];
  const parameters = {
    play: own?.url ?? settings.url.replaceAll('{id}', String(id)),
    repeat: own?.repeat,
    delay: own?.delayMs,
    duration: own?.durationMs,
    locale: stage.language ?? own?.locale ?? settings.locale,
  };
  let uri = settings.mediaServer;
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined) uri += `;${name}=${encodeURIComponent(value).replace(/%2F|%3A/g, decodeURIComponent)}`;
  }
  const invite = new SipRequest('INVITE', uri).set('To', `<${settings.mediaServer}>`).setBody(SDP, offer);
  const leg = stage.sip.createLeg(MEDIA_SERVER_LEG, invite);
  leg.nextHop = settings.nextHop;
  waitAtMost(stage, settings.answerTimeoutMs);
  return leg;
}
