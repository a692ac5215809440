import { test } from 'vitest';
import { expectAllPassed, runYaml } from '../../support/script-tests.ts';
import { CALL_PLAN } from './call-plan.ts';

const DEFINITIONS = `
define:
  - &answered
    - alice sends INVITE: { to: +447700900002 }
    - bob receives INVITE
    - wait 7s
    - bob sends 200
    - alice receives 200
`;

const run = async (peer, tests, options = '') =>
  expectAllPassed(
    await runYaml(`${DEFINITIONS}defaults:\n  peers: { ${peer}: {} }\ntests:${tests}`, {
      'calls.featurescript': CALL_PLAN(peer === 'ocs' ? `run SessionCharging ${options}` : 'run OfflineCharging'),
    }),
  );

test('SessionCharging', () =>
  run(
    'ocs',
    `
  - name: time counts from the answer, and is reported as each grant runs out
    subscribers: { +447700900001: { balance: 500 } }
    steps:
      - *answered
      - ocs receives CCR: { type: INITIAL_REQUEST, subscriber: +447700900001, requested: 60, used: null }
      - wait 130500ms
      - ocs receives CCR: { type: UPDATE_REQUEST, used: 60, reason: QUOTA_EXHAUSTED, avps: { CC-Request-Number: 1 } }
      - ocs receives CCR: { type: UPDATE_REQUEST, used: 60 }
      - bob sends BYE
      - ocs receives CCR: { type: TERMINATION_REQUEST, used: 11, avps: { Service-Information: { IMS-Information: { Cause-Code: 0 } } } }
      - ocs has: { balances: { 447700900001: 369 }, calls: 0 }
      - expect:
          records:
            - OC-Charging-Result: 2001
              OC-OCS-Session-Termination-Cause: NORMAL_SESSION_COMPLETION
              OC-Charging-Instance: { OC-Session-Counter: { OC-Cumulative-Sent-Used: 131, OC-Cumulative-Committed-Used: 131 } }
  - name: the INVITE waits for the grant, and an unanswered call costs nothing
    peers: { ocs: { answer: [{ after: 1s }, {}] } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - bob receives nothing
      - bob receives INVITE: { within: 1s }
      - bob sends 486
      - ocs receives CCR: { type: TERMINATION_REQUEST, used: 0, avps: { Service-Information: { IMS-Information: { Cause-Code: 486 } } } }
  - name: a call that is cancelled while it waits gives its reservation back
    peers: { ocs: { answer: [{ after: 1s }, {}] } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice sends CANCEL
      - alice receives 487
      - wait 1s
      - bob receives nothing
      - ocs has: { calls: 0, usedSeconds: 0 }
  - name: result $result gives $status
    cases: [{ result: 4012, status: 402 }, { result: 5030, status: 402 }, { result: 5012, status: 503 }]
    peers: { ocs: { answer: { result: $result } } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives $status
      - bob receives nothing
      - ocs receives no CCR: { type: TERMINATION_REQUEST }
  - name: a free call goes on without credit control
    peers: { ocs: { answer: { result: 4011 } } }
    steps:
      - *answered
      - wait 5m
      - alice sends BYE
      - ocs receives no CCR: { avps: { CC-Request-Number: 1 } }
      - expect: { logs: { contains: controlNotRequired } }
  - name: the call ends with its final units
    peers: { ocs: { balance: 75, lowBalance: 20 } }
    steps:
      - *answered
      - wait 74s
      - bob receives no BYE
      - wait 1s
      - alice receives BYE
      - bob receives BYE
      - ocs has: { balances: { 447700900001: 0 }, calls: 0 }
      - expect: { logs: { matches: "creditAllocated\\nfinalUnits\\nlowBalance\\ncreditLimitReached" } }
  - name: $reason asks again early
    cases: [{ ocs: { validitySeconds: 27 }, reason: VALIDITY_TIME }, { ocs: { thresholdSeconds: 40 }, reason: THRESHOLD }]
    peers: { ocs: $ocs }
    steps:
      - *answered
      - wait 20500ms
      - ocs receives CCR: { type: UPDATE_REQUEST, used: 20, reason: $reason }
      - alice sends BYE
      - ocs has: { usedSeconds: 21 }
  - name: re-authorisation reports at once, and fractions of seconds do not add up
    steps:
      - *answered
      - wait 1500ms
      - ocs sends RAR
      - ocs receives RAA: { result: 2002 }
      - ocs receives CCR: { used: 1, reason: FORCED_REAUTHORISATION }
      - wait 1500ms
      - alice sends BYE
      - ocs has: { usedSeconds: 3 }
  - name: the server aborts the call
    steps:
      - *answered
      - wait 5s
      - ocs sends ASR
      - ocs receives ASA: { result: 2001 }
      - bob receives BYE
      - ocs receives CCR: { type: TERMINATION_REQUEST, used: 5 }
      - expect: { records: [{ OC-OCS-Session-Termination-Cause: OCS_ABORT }] }
  - name: an update whose answer is lost is counted once
    peers: { ocs: { answer: [{}, { lost: true }, {}] } }
    steps:
      - *answered
      - wait 62s
      - bob receives BYE
      - wait 1m
      - ocs has: { usedSeconds: 62, duplicates: 1, calls: 0 }
      - expect: { logs: { contains: ocsTimeout } }
  - name: time that an update could not report is reported later
    peers: { ocs: { answer: [{}, { result: 5012 }, {}] } }
    steps:
      - *answered
      - wait 61s
      - ocs has: { usedSeconds: 60, calls: 0 }
  - name: when the server has said CONTINUE, the call outlives it and is reported afterwards
    peers: { ocs: { answer: { avps: { Credit-Control-Failure-Handling: CONTINUE } } } }
    steps:
      - *answered
      - ocs becomes: { switchedOff: true }
      - wait 200s
      - bob receives no BYE
      - alice sends BYE
      - ocs becomes: { switchedOff: false }
      - wait 10s
      - ocs has: { usedSeconds: 200, calls: 0 }
  - name: the callee pays for a terminating call
    peers: { ocs: { balance: 0 } }
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { P-Served-User: '<tel:+447700900002>;sescase=term' } }
      - ocs receives CCR: { subscriber: +447700900002, avps: { Multiple-Services-Credit-Control: { Service-Identifier: 3 } } }
      - alice receives 480
`,
  ));

test('SessionCharging onFailure "continue"', () =>
  run(
    'ocs',
    `
  - name: the call goes on without the server, and its record says so
    peers: { ocs: { switchedOff: true } }
    steps:
      - *answered
      - wait 5m
      - alice sends BYE
      - expect: { records: [{ OC-Charging-Result: 3002, OC-Sentinel-Error: OcsCommunicationFailure }] }
  - name: a grant that comes late is used for the final report
    peers: { ocs: { answer: [{ after: 5s }, {}] } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - bob receives INVITE: { within: 2s }
      - bob sends 200
      - wait 100s
      - alice sends BYE
      - ocs has: { usedSeconds: 100, calls: 0 }
`,
    'onFailure "continue"',
  ));

test('OfflineCharging', () =>
  run(
    'cdf',
    `
  - name: start, interim at the collector's interval and on a change of media, and stop
    peers: { cdf: { interimSeconds: 60 } }
    steps:
      - *answered
      - cdf receives ACR: { type: START_RECORD, number: 0, cause: null }
      - wait 59s
      - cdf receives nothing
      - cdf receives ACR: { type: INTERIM_RECORD, number: 1, within: 1s }
      - alice sends INVITE
      - cdf receives nothing
      - alice sends INVITE: { sdp: sendonly }
      - cdf receives ACR: { type: INTERIM_RECORD, number: 2 }
      - alice sends BYE
      - cdf receives ACR: { type: STOP_RECORD, number: 3, cause: 0 }
  - name: a $method answered with $status is an event with the cause $cause
    cases:
      - { method: INVITE, status: 486, cause: 486 }
      - { method: INVITE, status: 302, cause: 302 }
      - { method: MESSAGE, status: 200, cause: -1 }
      - { method: MESSAGE, status: 202, cause: -202 }
    peers: { bob: { on: { MESSAGE: manual } } }
    steps:
      - alice sends $method: { to: +447700900002 }
      - bob sends $status
      - cdf receives ACR: { type: EVENT_RECORD, cause: $cause }
      - cdf has: { records: 1 }
  - name: requests wait for a collector that is down, and arrive in order
    peers: { cdf: { switchedOff: true } }
    steps:
      - *answered
      - wait 6m
      - alice sends BYE
      - alice sends MESSAGE: { to: +447700900002 }
      - cdf becomes: { switchedOff: false }
      - wait 10s
      - cdf receives ACR: { type: START_RECORD, retransmitted: false, avps: { Event-Timestamp: '2030-01-01T12:00:07Z' } }
      - cdf receives ACR: { type: INTERIM_RECORD }
      - cdf receives ACR: { type: STOP_RECORD }
      - cdf receives ACR: { type: EVENT_RECORD }
  - name: a request is sent again until it is stored, and stored once
    cases: [{ answer: { result: 4002 } }, { answer: { lost: true } }, { answer: { disconnect: true } }]
    peers: { cdf: { answer: [$answer, {}] } }
    steps:
      - alice sends MESSAGE: { to: +447700900002 }
      - wait 20s
      - cdf receives ACR: { retransmitted: true }
      - cdf has: { records: 1 }
`,
  ));
