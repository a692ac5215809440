import { LanguageService } from '../../dsl/service/language-service.ts';
import { loadSetup } from '../../runtime/project/setup.ts';

const LINES = 10_000;
const EDITS = 40;

/** A plan and the script that it calls, in twenty lines. */
const unit = (n) => `plan "::sipcall:p${n}:" {
    at SipAccess_SubscriberCheck, SipTransaction_SubscriberCheck {
        call Rule${n}
    }
    at SipAccess_PartyResponse {
        run SipRemoveHeader name "X-Rule-${n}"
    }
}
featurescript Rule${n} {
    if session.CalledNumber in list "barred" and not session.CallingNumber startsWith "44${n}" {
        runcritical SipReject status 603 reason "Barred"
    } else if session.SipMethod.MESSAGE {
        run SipSetHeader name "X-Rule" value "${n}"
        run Log message "to {CalledNumber}"
    } else {
        run SetPlan id "p${n}"
    }
    // Nothing else applies.
}

`;

function measure(catalogue, fileCount) {
  const service = new LanguageService(catalogue);
  const perFile = LINES / 20 / fileCount;
  const textOf = (file) => Array.from({ length: perFile }, (_, index) => unit(file * perFile + index)).join('');
  service.setFile('lists/barred.csv', '44909\n');
  for (let file = 0; file < fileCount; file++) service.setFile(`${file}.featurescript`, textOf(file));
  service.setFile('start.featurescript', 'plan "::::" { at SipAccess_SessionStart { run SetPlan id "p0" } }');
  const text = textOf(0);
  // Each edit leaves no error, so that the data-flow analysis runs every time, and moves every line below it.
  const times = Array.from({ length: EDITS }, (_, edit) => {
    const start = performance.now();
    service.setFile('0.featurescript', text.replace('status 603', `status ${400 + edit}${'\n'.repeat(edit)}`));
    if (service.diagnostics().some(({ severity }) => severity === 'error')) throw new Error('the project has errors');
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[EDITS / 2];
}

export default async function () {
  const { catalogue } = (await loadSetup('.', { gatewayFile: '' })).setup.plugins;
  return [
    {
      name: 'diagnostics after an edit, 10,000 lines in 20 files',
      value: measure(catalogue, 20),
      unit: 'ms',
      target: 'under 50',
    },
    {
      name: 'diagnostics after an edit, 10,000 lines in one file',
      value: measure(catalogue, 1),
      unit: 'ms',
      target: 'under 50',
    },
  ];
}
