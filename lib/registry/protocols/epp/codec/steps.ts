import type { NamedElement } from "../../xml";
import { namespaces } from "../schema/namespaces";

export type Name = Pick<NamedElement, "namespace" | "name">;

/** The element that one step of a field's path names. */
export function nameOf(step: string, namespace: string): Name {
  if (step.startsWith("epp:")) return { namespace: namespaces.epp, name: step.slice(4) };
  if (step.startsWith("domain:")) return { namespace: namespaces.domain, name: step.slice(7) };
  return { namespace, name: step };
}

export function isNamed(node: NamedElement | string | undefined, { namespace, name }: Name): node is NamedElement {
  return typeof node === "object" && node.name === name && node.namespace === namespace;
}

export function elementsIn(element: NamedElement | undefined): NamedElement[] {
  return element?.children.filter((child) => typeof child !== "string") ?? [];
}

export function textIn(element: NamedElement): string {
  return element.children.filter((child) => typeof child === "string").join("");
}

export function newElement({ namespace, name }: Name, ...children: NamedElement["children"]): NamedElement {
  return { namespace, name, attributes: {}, children };
}

export function eppElement(name: string, ...children: NamedElement["children"]): NamedElement {
  return newElement({ namespace: namespaces.epp, name }, ...children);
}
