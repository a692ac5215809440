export const CDR_LIST = {
  name: 'list',
  group: { name: 'cdr', summary: 'Read charging records.' },
  operands: '<files...>',
  summary: 'Print the records in these files or folders, compressed or not.',
  options: [
    {
      flags: '--format <format>',
      description: 'the form of the output',
      choices: ['text', 'jsonl', 'csv'],
      fallback: 'text',
    },
    { flags: '--columns <avps>', description: 'the columns of the CSV: AVP names or paths, with commas between' },
    { flags: '--no-header', description: "leave out each file's header, or the CSV's first row" },
    { flags: '--no-footer', description: "leave out each file's footer" },
    { flags: '--no-protocol', description: 'leave out the interface and revision of each AVP, such as (Ro,vcb0)' },
    { flags: '--ignore-error', description: 'report damage and go on' },
    { flags: '--list-icids', description: 'print each IMS charging identifier once, instead of the records' },
    { flags: '--filter-by-icid <icid>', description: 'only the records with this IMS charging identifier' },
    {
      flags: '--cdr-filter <field=regex>',
      description: 'only the records in which this AVP, by name or path, matches',
      repeatable: true,
    },
    { flags: '--output-file <file>', description: 'append to this file instead of printing' },
    { flags: '--size-limit <bytes>', description: 'the largest record to read; 67108864 by default' },
    {
      flags: '--extension-avps <path>',
      description: 'a YAML file that defines further AVPs, or a folder of them',
      repeatable: true,
    },
  ],
  load: () => import('./list.ts'),
} as const;
