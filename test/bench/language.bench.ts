import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse as parseCel } from '@marcbachmann/cel-js';
import { Engine as RulesEngine } from 'json-rules-engine';
import { assemble } from '../../dsl/link/assemble.ts';
import { Outcome } from '../../dsl/program.ts';
import { Compiler, compileProject } from '../../dsl/project.ts';
import { parseSelectionKey } from '../../dsl/selection-key.ts';
import { catalogue } from '../dsl/support/catalogue.ts';
import { BUILT_SIGNALBOX } from '../support/namespace.ts';

const range = (length) => Array.from({ length }, (_, index) => index);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function millisecondsOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** 100 conditions of four kinds, each in the four languages. */
const RULES = range(100).map((n) => {
  const fact = (fact, operator, value) => ({ fact, operator, value });
  const number = `"4477009000${n}"`;
  return [
    [
      `session.Called startsWith ${number}`,
      `s.Called.startsWith(${number})`,
      [fact('Called', 'startsWith', JSON.parse(number))],
    ],
    [`session.Calling == ${number}`, `s.Calling === ${number}`, [fact('Calling', 'equal', JSON.parse(number))]],
    [
      `session.Flag and session.Status > ${400 + n}`,
      `s.Flag && s.Status > ${400 + n}`,
      [fact('Flag', 'equal', true), fact('Status', 'greaterThan', 400 + n)],
    ],
    [
      `session.Access.WLAN and session.Count == ${n}`,
      `s.Access === "WLAN" && s.Count === ${n}`,
      [fact('Access', 'equal', 'WLAN'), fact('Count', 'equal', n)],
    ],
  ][n % 4];
});

const SESSIONS = range(64).map((n) => ({
  Flag: n % 2 === 0,
  Called: `4477009000${n}`,
  Calling: `4477009000${63 - n}`,
  Status: 380 + n,
  Count: n,
  Access: n % 3 ? 'WLAN' : '3GPP',
}));

async function conditions() {
  let hits = 0;
  const hit = () => {
    hits++;
    return Outcome.Succeeded;
  };
  const script = `plan "" { at SipEndSession {\n${RULES.map(([own]) => `if ${own} { run Note }`).join('\n')} } }`;
  const program = compileProject({ 'a.featurescript': script }, catalogue).project.link({ feature: () => hit });
  const scope = program.scopeFor(parseSelectionKey(''));
  const block = scope.blocks.find(Boolean);
  const subjects = SESSIONS.map((fields) => ({
    values: program.fields.map(({ name }) => fields[name]),
    scope,
    observer: undefined,
  }));
  const plain = new Function('hit', `return (s) => {\n${RULES.map(([, js]) => `if (${js}) hit(s);`).join('\n')} }`)(
    hit,
  );
  const expressions = RULES.map(([, js]) =>
    parseCel(
      js
        .replace(/\bs\./g, '')
        .replaceAll('===', '==')
        .replace(/ (\d+)$/, ' $1.0'),
    ),
  );
  const rules = new RulesEngine(RULES.map(([, , all]) => ({ conditions: { all }, event: { type: 'hit' } })));
  rules.addOperator('startsWith', (value, prefix) => value.startsWith(prefix));

  const contenders = {
    plain: [
      200,
      () => {
        for (const session of SESSIONS) plain(session);
      },
    ],
    script: [
      200,
      () => {
        for (const subject of subjects) block.run(subject);
      },
    ],
    cel: [
      5,
      () => {
        for (const session of SESSIONS) for (const holds of expressions) if (holds(session)) hit();
      },
    ],
    rules: [
      1,
      async () => {
        for (const session of SESSIONS) (await rules.run(session)).events.forEach(hit);
      },
    ],
  };
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  const hitCounts = new Set();
  for (const round of range(31)) {
    for (const [name, [passes, pass]] of Object.entries(contenders)) {
      if (name === 'rules' && round % 10 > 0) continue;
      hits = 0;
      const start = performance.now();
      for (let count = 0; count < passes; count++) await pass();
      samples[name].push(((performance.now() - start) * 1000) / passes / SESSIONS.length);
      hitCounts.add(hits / passes);
    }
  }
  if (hitCounts.size !== 1) throw new Error(`the contenders disagree: ${[...hitCounts]} hits`);
  // The best round is the one that other processes disturbed least.
  const time = (name) => Math.min(...samples[name]);
  return [
    { name: '100 conditions: featurescript', value: time('script'), unit: 'µs' },
    { name: '100 conditions: plain JavaScript', value: time('plain'), unit: 'µs' },
    {
      name: '100 conditions: featurescript against plain JavaScript',
      value: time('script') / time('plain'),
      unit: '×',
      target: 'at most 1.1',
    },
    { name: '100 conditions: @marcbachmann/cel-js', value: time('cel'), unit: 'µs' },
    { name: '100 conditions: json-rules-engine', value: time('rules'), unit: 'µs' },
  ];
}

/** 20 lines. */
const service = (n) => `featurescript Screen${n} {
    if session.CalledNumber startsWith "44${n}" and not session.SipMethod.MESSAGE {
        run SipReject status 603 reason "Barred by rule ${n}"
    } else if session.CallingNumber == "447700900${n % 1000}" or session.EventStatus >= 400 {
        run Log message "Rule ${n} for {CallingNumber}"
        return
    }
    run SipRemoveHeader name "X-Rule-${n}"
}

// The plan of customer ${n}.
plan ":network${n}:sipcall::" {
    at SipAccess_SubscriberCheck, SipTransaction_SubscriberCheck {
        call Screen${n}
        run SipSetHeader name "X-Customer" value "${n}"
    }
    after SipEndSession { run Log message "Done ${n}" }
}


`;

/** The whole command, as built, from start to exit. */
function command() {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-bench-'));
  try {
    writeFileSync(join(folder, 'signalbox.yaml'), '');
    for (const file of range(20))
      writeFileSync(
        join(folder, `${file}.featurescript`),
        range(25)
          .map((n) => service(file * 25 + n))
          .join(''),
      );
    const [node, ...start] = BUILT_SIGNALBOX;
    const times = range(5).map(() => millisecondsOf(() => execFileSync(node, [...start, 'check', '--strict', folder])));
    return [{ name: '`signalbox check` of 10,000 lines', value: median(times), unit: 'ms', target: 'under 1,000' }];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function manyPlans() {
  const plan = (n) =>
    `plan ":::p${n}" { at SipAccess_SubscriberCheck { if session.Count == ${n} { run Reject status 403 } } }\n`;
  const files = {
    'a.featurescript': `plan "" { at SipAccess_SessionStart { run ChooseAnyPlan } }\n${range(10_000).map(plan).join('')}`,
  };
  let image;
  let program;
  const compiling = range(3).map(() => millisecondsOf(() => ({ image } = new Compiler(catalogue).compile(files))));
  const linker = { feature: () => () => Outcome.Succeeded };
  const linking = range(5).map(() => millisecondsOf(() => (program = assemble(image, catalogue).link(linker))));
  const keys = range(10_000).map((n) => parseSelectionKey(`p:n:sipcall:p${n}:${n}`));
  const selecting = range(21).map(() => millisecondsOf(() => keys.map((key) => program.scopeFor(key))) * 100);
  return [
    { name: '10,000 plans: compile', value: median(compiling), unit: 'ms' },
    { name: '10,000 plans: link', value: median(linking), unit: 'ms' },
    { name: '10,000 plans: select a plan for the first time', value: selecting[0] / 1000, unit: 'µs' },
    { name: '10,000 plans: select a plan again', value: median(selecting), unit: 'ns' },
  ];
}

export default async () => [...(await conditions()), ...manyPlans(), ...command()];
