import { defineAlerting } from './alerting-feature.ts';

export const MMTelSequentialFA = defineAlerting({
  name: 'MMTelSequentialFA',
  summary: "Alerts a group's members one after another, until one answers.",
  mode: 'SEQUENTIAL',
  advance({ session, call, alertNext, wait }) {
    const { sequentialAnyResponseTimeoutMs: anyMs, sequentialFinalResponseTimeoutMs: finalMs } = call.group.plan;
    if (call.ringing.size === 0) {
      alertNext();
      wait(Math.min(anyMs, finalMs));
    } else if (call.hasResponded) {
      wait(Math.max(0, call.lastAlertedAt + finalMs - session.now()));
    }
  },
});
