import type { FieldInfo } from '../../dsl/catalogue.ts';
import type { CompiledProject } from '../../dsl/program.ts';
import { parseTemplate } from '../../dsl/template.ts';
import type { FieldHandle, ProjectNames } from '../api/project.ts';
import type { Session } from '../api/session.ts';
import type { LiveSession } from './live-session.ts';

export class RevisionNames implements ProjectNames {
  private readonly slots = new Map<string, number>();

  constructor(private readonly project: CompiledProject) {
    project.fields.forEach(({ name, aliases = [] }, slot) => {
      for (const spelling of [name, ...aliases]) this.slots.set(spelling.toLowerCase(), slot);
    });
  }

  slotOf(name: string): number {
    const slot = this.slots.get(name.toLowerCase());
    if (slot === undefined) throw new Error(`there is no field ${name}`);
    return slot;
  }

  field(name: string): FieldHandle {
    const slot = this.slotOf(name);
    const info = this.project.fields[slot] as FieldInfo;
    return {
      info,
      get: (session) => (session as LiveSession).values[slot],
      set(session, value) {
        if (value !== undefined && !fits(info, value)) {
          const expected = info.values ? `one of ${info.values.join(', ')}` : `a ${info.type}`;
          throw new TypeError(`the field ${info.name} takes ${expected}, not ${JSON.stringify(value)}`);
        }
        (session as LiveSession).values[slot] = value;
      },
    };
  }

  template(text: string, escapeValue = (value: string) => value): (session: Session) => string {
    const parts = parseTemplate(text).map((part) => ('field' in part ? this.slotOf(part.field) : part.text));
    return (session) => {
      const { values } = session as LiveSession;
      let result = '';
      for (const part of parts) result += typeof part === 'string' ? part : escapeValue(String(values[part] ?? ''));
      return result;
    };
  }

  list(name: string): ReturnType<ProjectNames['list']> {
    const index = this.project.listNames.indexOf(name);
    return index < 0 ? () => undefined : (session) => (session as LiveSession).scope.lists[index];
  }
}

function fits({ type, values }: FieldInfo, value: unknown): boolean {
  return values ? values.includes(value as string) : typeof value === type;
}
