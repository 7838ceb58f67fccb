export { declareNamespaces, type NamedElement, resolveNamespaces } from "./namespaces";
export { parseXml } from "./parse-xml";
export { readText } from "./read-text";
export { childElements, findForbidden, isBlank, MB, textOf, TooLargeError, XmlError, xmlLimits } from "./tree";
export type { XmlElement, XmlLimits, XmlNode } from "./tree";
export { writeXml, type XmlStyle } from "./write-xml";
