import { parseXml, type XmlElement, XmlError } from 'signalbox';

/** An `xs:boolean`, in any case. */
export function booleanOf(text: string | undefined, name: string, otherwise: boolean): boolean {
  const value = text?.trim().toLowerCase();
  if (!value) return otherwise;
  if (value === 'true' || value === '1') return true;
  if (value === 'false' || value === '0') return false;
  throw new XmlError(`${name} is "${value}", which is neither true nor false`);
}

export function childFlag(parent: XmlElement | undefined, name: string, otherwise = false): boolean {
  return booleanOf(parent?.child(name)?.text, name, otherwise);
}

export function childChoice<const Value extends string>(
  parent: XmlElement | undefined,
  name: string,
  values: readonly Value[],
): Value | undefined {
  const text = parent?.child(name)?.text.toLowerCase();
  const value = values.find((each) => each === text);
  if (text && value === undefined) throw new XmlError(`${name} is "${text}", which is not one of ${values.join(', ')}`);
  return value;
}

/** The document's root, out of its Sh-Data if it has one. Undefined if that is empty. `names` are in lower case. */
export function documentRoot(xml: Buffer | string, ...names: string[]): XmlElement | undefined {
  const outer = parseXml(xml);
  const wrapper = outer.is('Sh-Data') ? outer.find('ServiceData') : outer.is('ServiceData') ? outer : undefined;
  if (outer.is('Sh-Data') && !wrapper) return undefined;
  // Some servers keep the document as escaped text or CDATA.
  const roots = !wrapper
    ? [outer]
    : wrapper.children.length === 0 && wrapper.text
      ? [parseXml(wrapper.text)]
      : wrapper.children;
  const root = roots.find(({ name }) => names.includes(name.toLowerCase()));
  if (!root && roots[0]) throw new XmlError(`the document is <${roots[0].name}>, not <${names[0]}>`);
  return root;
}
