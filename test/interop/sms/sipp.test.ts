import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { Namespace, SIGNALBOX } from '../../support/namespace.ts';
import { SHIPPED_FILES } from '../../support/sms-gateway.ts';
import { testWith } from '../../support/system-tools.ts';
import { resultOf, sipp } from '../sip/sipp.ts';

const scenario = (name) => ['-sf', fileURLToPath(new URL(`scenarios/${name}.xml`, import.meta.url)), '-timeout', 40];

testWith('sipp', 'network namespaces')(
  'SIPp submits a text, and takes its delivery',
  () =>
    Namespace.run(async (namespace) => {
      namespace.write({
        ...SHIPPED_FILES,
        'signalbox.yaml': readFileSync('scripts/sms-gateway/signalbox.yaml', 'utf8'),
        'config/sipp.yaml': 'settings: { "signalbox::::": { IPSMGWSharedConfig: { icscfUri: "sip:127.0.0.1:5090" } } }',
      });
      const receiver = namespace.start(...sipp(5090, [...scenario('receiver'), '-m', 2]));
      const gateway = namespace.start(...SIGNALBOX, 'serve', '--lab');
      await Promise.all([
        gateway.printed(/lab is up/),
        gateway.printed(/SS7 link is active/),
        namespace.listening(5090),
      ]);

      const sender = namespace.start(
        ...sipp(5080, [...scenario('sender'), '127.0.0.1:5060', '-m', 1, '-cid_str', 'submission']),
      );
      expect(await resultOf(sender), sender.output).toEqual({ successful: 1, failed: 0 });
      expect(await resultOf(receiver), receiver.output).toEqual({ successful: 2, failed: 0 });
      const status = namespace.exec(...SIGNALBOX, 'lab', 'status');
      expect(status).toMatch(/^smsc .*submitted: 1, delivered: 1/m);
      expect(status, 'the MSC has had no fallback').not.toContain('hellohello');
    }),
  90_000,
);
