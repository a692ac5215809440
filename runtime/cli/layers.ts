/** Gives a message as JSON, with every layer inside it. Throws an error that names the fault. */
export type LayerDecoder = (bytes: Buffer) => unknown;

/** What `decode --layer` takes. A codec is loaded only when it is asked for. */
export const LAYERS: Readonly<Record<string, () => Promise<LayerDecoder>>> = {
  sip: async () => (await import('./layers/sip.ts')).decodeSip,
  rp: async () => (await import('./layers/sms.ts')).decodeRpLayer,
  'tpdu-mo': async () => (await import('./layers/sms.ts')).decodeTpduFromPhone,
  'tpdu-mt': async () => (await import('./layers/sms.ts')).decodeTpduToPhone,
  diameter: async () => (await import('./layers/diameter.ts')).decodeDiameter,
};
