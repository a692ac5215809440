/** An element, found by its local name whatever prefix the sender chose. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  /** The element's own text and CDATA, as written. */
  rawText = '';

  constructor(
    readonly name: string,
    /** The namespace's URI; empty if it has none. */
    readonly namespace: string,
    readonly attributes: readonly XmlAttribute[],
  ) {}

  /** The element's own text, without the white space round it. */
  get text(): string {
    return this.rawText.trim();
  }

  /** Without `namespace`, any namespace matches. */
  is(name: string, namespace?: string): boolean {
    return isNamed(this, name, namespace);
  }

  child(name: string, namespace?: string): XmlElement | undefined {
    return this.children.find((child) => child.is(name, namespace));
  }

  childrenNamed(name: string, namespace?: string): XmlElement[] {
    return this.children.filter((child) => child.is(name, namespace));
  }

  /** This element or the first below it, at any depth, with that name. */
  find(name: string, namespace?: string): XmlElement | undefined {
    if (this.is(name, namespace)) return this;
    for (const child of this.children) {
      const found = child.find(name, namespace);
      if (found) return found;
    }
    return undefined;
  }

  attribute(name: string, namespace?: string): string | undefined {
    return this.attributes.find((attribute) => isNamed(attribute, name, namespace))?.value;
  }
}

export interface XmlAttribute {
  readonly name: string;
  readonly namespace: string;
  readonly value: string;
}

function isNamed(node: XmlElement | XmlAttribute, name: string, namespace: string | undefined): boolean {
  return node.name === name && (namespace === undefined || node.namespace === namespace);
}
