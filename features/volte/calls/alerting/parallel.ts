import type { SipLeg } from 'signalbox';
import { defineAlerting } from './alerting-feature.ts';

export const MMTelParallelFA = defineAlerting({
  name: 'MMTelParallelFA',
  summary: "Alerts all of a group's members at once, and connects the caller to the first that answers.",
  mode: 'PARALLEL',
  advance({ call, alertNext, wait, forked }) {
    if (!call.hasMoreMembers) return;
    const legs: SipLeg[] = [];
    while (call.hasMoreMembers) legs.push(alertNext());
    forked(legs);
    wait(call.group.plan.parallelMaxWaitTimeoutMs);
  },
});
