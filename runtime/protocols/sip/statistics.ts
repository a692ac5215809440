export class SipStatistics {
  requestsReceived = 0;
  responsesReceived = 0;
  requestsSent = 0;
  retransmissionsReceived = 0;
  retransmissionsSent = 0;
  timeouts = 0;
  unreachable = 0;
  /** Messages and connections that were not handled, by cause. */
  readonly dropped = { malformed: 0, stray_response: 0, unknown_peer: 0, too_many_connections: 0, internal_error: 0 };
}
