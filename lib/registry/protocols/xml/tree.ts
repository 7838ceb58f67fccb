export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlNode[];
}

export type XmlNode = XmlElement | string;

export const xmlLimits = { bytes: 32 * 1024 * 1024, depth: 64 } as const;

/** Text that cannot be read as XML, or a tree that cannot be written as it. */
export class XmlError extends Error {
  override readonly name = "XmlError";
}

export function childElements(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => typeof child !== "string");
}

export function textOf(element: XmlElement): string {
  return element.children.filter((child) => typeof child === "string").join("");
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

const forbidden = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** The first character that XML 1.0 cannot hold, even as a reference. */
export function findForbidden(text: string): { index: number; label: string } | undefined {
  const index = text.search(forbidden);
  if (index < 0) return undefined;
  return { index, label: `U+${text.charCodeAt(index).toString(16).toUpperCase().padStart(4, "0")}` };
}

export function requireWithinSize(bytes: number): void {
  if (bytes > xmlLimits.bytes) throw new XmlError("The document is larger than the limit of 32 MB.");
}
