import { Tokens, tokenize } from '../syntax/lexer.ts';
import type { Mention } from './mentions.ts';
import type { Vocabulary } from './vocabulary.ts';

/** Why it cannot be renamed. Only what the project itself declares can be. */
export function whyFixed({ kind, name }: Mention, { catalogue, analysis }: Vocabulary): string | undefined {
  if (kind === 'script') return undefined;
  if (kind === 'list') return 'A list is named by its file: rename the file.';
  if (kind === 'field' && analysis.configuration.fields.some((field) => field.name === name)) return undefined;
  if (kind === 'plan' && !catalogue.features.some(({ selectsPlans }) => selectsPlans.includes(name))) return undefined;
  return `${name} is named by the gateway or a plugin. Scripts, plan IDs and the project's own fields can be renamed.`;
}

export function whyUnfit({ kind, name: current }: Mention, name: string, known: Vocabulary): string | undefined {
  const { tokens } = tokenize(name);
  const isWord = tokens[0]?.tokenType === Tokens.Word && tokens[0].image === name;
  if (!isWord || (kind === 'field' && !/^[A-Za-z_]\w*$/.test(name)))
    return `"${name}" cannot be the name of a ${kind}.`;
  const names = kind === 'field' ? [known.field(name)?.name] : kind === 'plan' ? known.planIds() : known.scriptNames();
  const taken = names.find((other) => other && other !== current && (kind === 'field' || other === name));
  return taken && `There is already a ${kind} named ${taken}.`;
}
