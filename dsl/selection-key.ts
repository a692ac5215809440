export const KEY_PARTS = ['platform', 'network', 'sessionType', 'planId', 'subscription'] as const;

export type KeyPart = (typeof KEY_PARTS)[number];

/** In the key of a plan or of settings, an empty part matches anything. */
export type SelectionKey = Readonly<Record<KeyPart, string>>;

/** Reads `platform:network:sessionType:planId:subscription`; trailing parts may be left off. */
export function parseSelectionKey(text: string): SelectionKey | undefined {
  const parts = text.split(':');
  if (parts.length > KEY_PARTS.length) return undefined;
  const [platform = '', network = '', sessionType = '', planId = '', subscription = ''] = parts;
  return { platform, network, sessionType, planId, subscription };
}

export function formatSelectionKey(key: SelectionKey): string {
  return KEY_PARTS.map((part) => key[part]).join(':');
}
