import { asUri } from './read-rules.ts';
import { booleanOf, documentRoot } from './xml-values.ts';

export interface Companion {
  /** The device's own number, as a tel URI. */
  readonly undisclosed: string | undefined;
  readonly shared: readonly string[];
}

/** Undefined unless the service is active and authorized. Throws `XmlError`. */
export function readCompanion(xml: Buffer, authorizedByDefault: boolean): Companion | undefined {
  const root = documentRoot(xml, 'metaswitch-services');
  const operator = root?.find('operator-companion-device');
  const isActive = booleanOf(root?.find('companion-device')?.attribute('active'), 'active', true);
  if (!operator || !isActive || !booleanOf(operator.attribute('authorized'), 'authorized', authorizedByDefault))
    return undefined;
  const msisdn = operator.child('msisdn')?.text.replace(/\D/g, '');
  return {
    undisclosed: msisdn ? `tel:+${msisdn}` : undefined,
    shared: operator.children
      .filter(({ name, text }) => name.startsWith('shared-identity') && text)
      .map(({ text }) => asUri(text)),
  };
}
