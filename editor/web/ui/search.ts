/** Whether `text` holds every word of `query`, in any order and case. */
export function matchesWords(text: string, query: string): boolean {
  const words = query.toLowerCase().split(/\s+/);
  return words.every((word) => text.toLowerCase().includes(word));
}
