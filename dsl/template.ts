export type TemplatePart = { readonly text: string } | { readonly field: string; readonly offset: number };

/** Splits text at each `{Field}`. `{{` and `}}` stand for one brace, and any other brace stands for itself. */
export function parseTemplate(template: string): TemplatePart[] {
  return [...template.matchAll(/\{\{|\}\}|\{([A-Za-z_]\w*)\}|[^{}]+|[{}]/g)].map((match) => {
    const [text, field] = match;
    if (field) return { field, offset: match.index + 1 };
    return { text: text === '{{' || text === '}}' ? text.charAt(0) : text };
  });
}
