import fc from 'fast-check';

/** Random programs as plain trees, which know nothing of the compiler's own. */
const pick = fc.constantFrom;
const textField = pick('Called', 'Calling');
const numberField = pick('Status', 'Count');
const order = pick('==', '!=', '<', '<=', '>', '>=');
const text = pick('', '44', '447', '7', 'undefined', '"\\');
const number = pick(-1, 0, 1.5, 200);

export const fieldValues = fc.record(
  {
    Flag: fc.boolean(),
    Called: text,
    Calling: text,
    Status: number,
    Count: number,
    Access: pick('3GPP', 'WLAN', 'call'),
  },
  { requiredKeys: [] },
);

const leaf = fc.oneof(
  fc.constant({ flag: 'Flag' }),
  fc.record({ member: pick('3GPP', 'WLAN', 'call') }),
  fc.record({ field: textField, operator: fc.oneof(order, pick('startsWith', 'endsWith')), value: text }),
  fc.record({ field: textField, operator: fc.oneof(order, pick('startsWith', 'endsWith')), other: textField }),
  fc.record({ field: numberField, operator: order, value: number }),
  fc.record({ field: numberField, operator: order, other: numberField }),
  fc.record({ field: pick('Flag'), operator: pick('==', '!='), value: fc.boolean() }),
  fc.record({ listed: textField }),
  fc.record({
    outcome: pick('featureCannotStart', 'featureFailedToExecute', 'featureIssuedWarning', 'featureTimedOut'),
  }),
  fc.constant({ predicate: 'LegManager.endSession' }),
);

function conditions(depth) {
  if (depth === 0) return leaf;
  const inner = conditions(depth - 1);
  const operands = fc.array(inner, { minLength: 2, maxLength: 3 });
  return fc.oneof(
    { weight: 3, arbitrary: leaf },
    fc.record({ not: inner }),
    fc.record({ and: operands }),
    fc.record({ or: operands }),
  );
}

export const condition = conditions(2);

function bodies(depth, callable) {
  const run = fc.record({ run: pick('run', 'run', 'run', 'run', 'runcritical'), text: fc.string({ maxLength: 3 }) });
  const choices = [{ weight: 8, arbitrary: run }, fc.constant({ return: true })];
  if (callable.length > 0) choices.push({ weight: 3, arbitrary: fc.record({ call: pick(...callable) }) });
  if (depth > 0) {
    const body = bodies(depth - 1, callable);
    const branches = fc.array(fc.record({ condition, body }), { minLength: 1, maxLength: 3 });
    choices.push({ weight: 5, arbitrary: fc.record({ branches, otherwise: fc.option(body) }) });
    choices.push({ weight: 3, arbitrary: fc.record({ loop: pick('while', 'do'), condition, body }) });
  }
  return fc.array(fc.oneof(...choices), { maxLength: 4 });
}

export const program = fc.record({
  main: bodies(3, ['Outer', 'Inner-1']),
  Outer: bodies(2, ['Inner-1']),
  'Inner-1': bodies(1, []),
});

/** Parentheses only where precedence needs them. */
export function conditionWords(node, level = 0) {
  const join = (word, own) => {
    const words = node[word].flatMap((operand, index) => [...(index ? [word] : []), ...conditionWords(operand, own)]);
    return level > own ? ['(', ...words, ')'] : words;
  };
  if (node.or) return join('or', 0);
  if (node.and) return join('and', 1);
  if (node.not) return ['not', ...conditionWords(node.not, 2)];
  if (node.flag) return [`session.${node.flag}`];
  if (node.member) return [`session.Access.${node.member}`];
  if (node.listed) return [`session.${node.listed}`, 'in', 'list', '"uk"'];
  if (node.outcome) return [`feature.${node.outcome}`];
  if (node.predicate) return [node.predicate];
  return [`session.${node.field}`, node.operator, node.other ? `session.${node.other}` : JSON.stringify(node.value)];
}

function statementWords(node) {
  if (node.run) return [node.run, 'Note', 'text', JSON.stringify(node.text)];
  if (node.call) return ['call', node.call];
  if (node.return) return ['return'];
  if (node.loop === 'do') return ['do', ...bodyWords(node.body), 'while', ...conditionWords(node.condition)];
  if (node.loop) return ['while', '(', ...conditionWords(node.condition), ')', ...bodyWords(node.body)];
  return [
    ...node.branches.flatMap(({ condition, body }, index) => [
      ...(index ? ['else'] : []),
      'if',
      ...conditionWords(condition),
      ...bodyWords(body),
    ]),
    ...(node.otherwise ? ['else', ...bodyWords(node.otherwise)] : []),
  ];
}

const bodyWords = (body) => ['{', ...body.flatMap(statementWords), '}'];

export function programWords({ main, ...scripts }) {
  return [
    ...[
      'plan',
      '""',
      '{',
      'at',
      'SipEndSession',
      ...bodyWords(main),
      'after',
      'SipLegEnd',
      ',',
      'SipEndSession',
      '{',
      'return',
      '}',
      '}',
    ],
    ...Object.entries(scripts).flatMap(([name, body]) => ['featurescript', name, ...bodyWords(body)]),
  ];
}

const gap = fc.oneof(
  { weight: 12, arbitrary: pick(' ', '  ', '\t', '\n', '\n\n\n', '\n      ') },
  pick(' // a\n', '\n// b  \n\n', ' /* c */ ', '\n/* d */', '/* e\n  * f\n */', '\n\n/* g\n\n h */\n', '/**//**/'),
);

/** A valid script, laid out at random and strewn with comments. */
export const untidyScript = fc
  .tuple(program, fc.array(gap, { minLength: 1, maxLength: 200, size: 'max' }))
  .map(([tree, gaps]) => [...programWords(tree), ''].map((word, index) => gaps[index % gaps.length] + word).join(''));
