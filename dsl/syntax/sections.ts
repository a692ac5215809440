/** Whatever may be a comment, even inside a string: to pass over too much only makes a section longer. */
const LINE_COMMENT = /\/\/.*?(?=\/\*|$)/;
const BLOCK_COMMENT = /\/\*[\s\S]*?(?:(?<!\/)\*\/(?!\*)|(?![\s\S]))/;
/** The end of a line that closes a body, where the next thing but for comments is a declaration. */
const BOUNDARY = /\}[ \t]*\r?\n(?=(?:[ \t]*(?:\/\/.*)?\r?\n){0,200}(?:featurescript|plan)\s)/;

const LANDMARKS = new RegExp([LINE_COMMENT, BLOCK_COMMENT, BOUNDARY].map(({ source }) => source).join('|'), 'gm');

/**
 * Cuts a script into runs of whole lines that read alone as they do together. A section is usually one declaration,
 * with the comments above it.
 */
export function splitSections(text: string): string[] {
  const sections: string[] = [];
  let start = 0;
  for (const { 0: landmark, index } of text.matchAll(LANDMARKS)) {
    if (!landmark.startsWith('}')) continue;
    const end = index + landmark.length;
    sections.push(text.slice(start, end));
    start = end;
  }
  sections.push(text.slice(start));
  return sections;
}
