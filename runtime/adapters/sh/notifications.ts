import { createHash, timingSafeEqual } from 'node:crypto';
import type { ReachabilityNotification } from '../../api/sh/index.ts';
import type { Engine } from '../../engine/engine.ts';
import type { HttpRequest, HttpResponse } from '../../host/network.ts';
import { emptyResponse, errorResponse, NOTIFICATIONS_PATH, readJsonObject } from './cache-api.ts';
import { SH_CACHE_PARTY } from './cache-client.ts';

const RETRY_AFTER_SECONDS = '5';

/** Checks a notification from the cache, and starts a session for it. */
export function handleNotification(request: HttpRequest, token: string | undefined, engine: Engine): HttpResponse {
  const { authorization = '', 'content-type': contentType = '', origin } = request.headers ?? {};
  if (!request.url.replace(/\?.*/, '').endsWith(NOTIFICATIONS_PATH)) {
    return errorResponse(404, `notifications go to ${NOTIFICATIONS_PATH}`);
  }
  if (request.method !== 'POST') return errorResponse(405, 'a notification is a POST', { allow: 'POST' });
  if (token !== undefined && !isSameSecret(/^bearer +(\S+)$/i.exec(authorization)?.[1] ?? '', token)) {
    return errorResponse(401, 'the bearer token is missing or wrong', { 'www-authenticate': 'Bearer' });
  }
  if (origin !== undefined) return errorResponse(403, 'a web page may not send notifications');
  if (!/^application\/json\s*(;|$)/i.test(contentType)) return errorResponse(415, 'the body must be application/json');
  const given = readJsonObject(request.body).msisdn;
  const msisdn = typeof given === 'string' ? /^\+?(\d{1,15})$/.exec(given)?.[1] : undefined;
  if (msisdn === undefined)
    return errorResponse(400, 'the body must be JSON whose "msisdn" is a string of 1 to 15 digits');
  if (!engine.admits())
    return errorResponse(503, `the gateway is ${engine.refusal ?? 'overloaded'}`, {
      'retry-after': RETRY_AFTER_SECONDS,
    });
  startSession(engine, msisdn);
  return emptyResponse(202);
}

function startSession(engine: Engine, msisdn: string): void {
  const session = engine.createSession({ family: 'SipThirdPartyAccess', sessionType: '', calledNumber: msisdn });
  const event: ReachabilityNotification = { kind: 'shReachability', msisdn };
  session.post(event, 'setup');
  session.observer?.message({
    direction: 'in',
    protocol: 'http',
    party: SH_CACHE_PARTY,
    summary: 'ReachabilityNotification',
    detail: { msisdn },
  });
}

function isSameSecret(one: string, other: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(one), digest(other));
}
