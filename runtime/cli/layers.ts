/** Gives a message as JSON, with every layer inside it. Throws an error that names the fault. */
export type LayerDecoder = (bytes: Buffer) => unknown;

/** What `decode --layer` takes. A codec is loaded only when it is asked for. */
export const LAYERS: Readonly<Record<string, () => Promise<LayerDecoder>>> = {
  sip: async () => (await import('./layers/sip.ts')).decodeSip,
  m3ua: async () => (await import('../protocols/ss7/describe.ts')).describeM3ua,
  sccp: async () => (await import('../protocols/ss7/describe.ts')).describeSccp,
  tcap: async () => (await import('../protocols/ss7/describe.ts')).describeTcap,
  rp: async () => (await import('./layers/sms.ts')).decodeRpLayer,
  'tpdu-mo': async () => (await import('./layers/sms.ts')).decodeTpduFromPhone,
  'tpdu-mt': async () => (await import('./layers/sms.ts')).decodeTpduToPhone,
  diameter: async () => (await import('./layers/diameter.ts')).decodeDiameter,
};
