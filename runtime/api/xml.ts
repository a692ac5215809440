export { escapeXml, parseXml, XmlError } from '../protocols/xml/parse-xml.ts';
export type { XmlAttribute, XmlElement } from '../protocols/xml/xml-element.ts';
