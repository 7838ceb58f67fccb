export { declareNamespaces, type NamedElement, resolveNamespaces } from "./namespaces";
export { parseXml } from "./parse-xml";
export { readText } from "./read-text";
export { childElements, findForbidden, isBlank, textOf, XmlError, xmlLimits } from "./tree";
export type { XmlElement, XmlNode } from "./tree";
export { writeXml, type XmlStyle } from "./write-xml";
