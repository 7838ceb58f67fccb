import type { XmlElement } from "./tree";

/** An element known by its namespace, not its prefix. An attribute in a namespace is keyed `{namespace}name`. */
export interface NamedElement {
  namespace: string;
  name: string;
  attributes: Record<string, string>;
  children: (NamedElement | string)[];
}

const xmlNamespace = "http://www.w3.org/XML/1998/namespace";

interface Scope {
  declared: Map<string, string>;
  outer?: Scope;
}

function lookUp(scope: Scope | undefined, prefix: string): string | undefined {
  return scope && (scope.declared.get(prefix) ?? lookUp(scope.outer, prefix));
}

/** Replaces prefixes with namespaces. A prefix that was never declared stays in the name, which has no namespace. */
export function resolveNamespaces(root: XmlElement): NamedElement {
  return resolve(root, { declared: new Map([["xml", xmlNamespace]]) });
}

function resolve(element: XmlElement, outer: Scope): NamedElement {
  const isDeclaration = (key: string): boolean => key === "xmlns" || key.startsWith("xmlns:");
  const all = Object.entries(element.attributes);
  const declared = all.filter(([key]) => isDeclaration(key)).map(([key, uri]) => [key.slice(6), uri.trim()] as const);
  const scope = declared.length > 0 ? { declared: new Map(declared), outer } : outer;
  const split = (qualified: string): [namespace: string, name: string] => {
    const colon = qualified.indexOf(":");
    const namespace = lookUp(scope, qualified.slice(0, Math.max(colon, 0)));
    return namespace ? [namespace, qualified.slice(colon + 1)] : ["", qualified];
  };
  const attributes = all
    .filter(([key]) => !isDeclaration(key))
    .map(([key, value]): [string, string] => {
      const [namespace, name] = key.includes(":") ? split(key) : ["", key];
      return [namespace ? `{${namespace}}${name}` : name, value];
    });
  const [namespace, name] = split(element.name);
  const children = element.children.map((child) => (typeof child === "string" ? child : resolve(child, scope)));
  return { namespace, name, attributes: Object.fromEntries(attributes), children };
}

/** The reverse. Each namespace is declared where it is first needed, as the default if `prefixes` has none for it. */
export function declareNamespaces(root: NamedElement, prefixes: ReadonlyMap<string, string>): XmlElement {
  const declare = (element: NamedElement, outer: Scope): XmlElement => {
    const scope: Scope = { declared: new Map(), outer };
    const attributes: Record<string, string> = {};
    const qualify = (prefix: string, namespace: string, name: string): string => {
      if ((lookUp(scope, prefix) ?? "") !== namespace) {
        scope.declared.set(prefix, namespace);
        attributes[prefix ? `xmlns:${prefix}` : "xmlns"] = namespace;
      }
      return prefix ? `${prefix}:${name}` : name;
    };
    const name = qualify(prefixes.get(element.namespace) ?? "", element.namespace, element.name);
    for (const [index, [key, value]] of Object.entries(element.attributes).entries()) {
      const [, namespace, local = key] = /^\{(.*)\}(.*)$/.exec(key) ?? [];
      attributes[namespace ? qualify(namespace === xmlNamespace ? "xml" : `a${index}`, namespace, local) : key] = value;
    }
    const children = element.children.map((child) => (typeof child === "string" ? child : declare(child, scope)));
    return { name, attributes, children };
  };
  return declare(root, { declared: new Map([["xml", xmlNamespace]]) });
}
