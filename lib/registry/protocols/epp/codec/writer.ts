import { findForbidden, isBlank, type NamedElement } from "../../xml";
import type { Field, Group, Type } from "../schema/fields";
import type { Value } from "../schema/values";
import { type Problem, report } from "./problems";
import { isNamed, nameOf, newElement } from "./steps";

/** Nothing, blank text, or a list or object that holds no more than that. */
export function isEmpty(value: unknown): boolean {
  if (typeof value === "string") return isBlank(value);
  if (typeof value !== "object" || value === null) return value === undefined;
  return !(value instanceof Date) && Object.values(value).every(isEmpty);
}

/** Builds elements, and collects everything that the XSD would refuse. */
export class Writer {
  readonly problems: Problem[] = [];

  report(kind: Problem["kind"], path: string, message: string): void {
    report(this.problems, kind, path, message);
  }

  group(element: NamedElement, { fields, rule }: Group<unknown>, value: unknown, path: string): NamedElement {
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      this.report("value", path, "must be an object");
      return element;
    }
    const written = Object.entries(fields)
      .filter(([key, field]) => this.field(element, field, (value as Record<string, unknown>)[key], `${path}.${key}`))
      .map(([key]) => key);
    const fault = rule?.((key) => written.includes(key));
    if (fault) this.report("syntax", path, fault);
    return element;
  }

  /** Returns whether it wrote anything. */
  field(element: NamedElement, field: Field, given: unknown, path: string): boolean {
    const { steps, type, list, optional } = field;
    const name = nameOf(steps.at(-1) ?? "", element.namespace);
    const add = (child: NamedElement): boolean => ownerOf(element, steps).children.push(child) > 0;

    if (!type) return given === true && add(newElement(name));
    if (given === null && type.kind === "value" && type.clearable) return add(newElement(name));
    const value = given ?? field.fallback;
    if (list) {
      const items = this.#items(value ?? [], type, list, path);
      for (const [index, item] of items) add(this.#content(newElement(name), type, item, `${path}[${index}]`));
      return items.length > 0;
    }
    if (optional && isEmpty(value)) return false;
    if (value === undefined) {
      this.report("missing", path, "is missing");
      return false;
    }

    if (name.name.startsWith("@")) {
      // The language of a reason that is not there, say.
      if (optional && !hasOwner(element, steps)) return false;
      ownerOf(element, steps).attributes[name.name.slice(1)] = this.text(type as Value<unknown>, value, path);
      return true;
    }
    const child = this.#content(steps.length === 0 ? element : newElement(name), type, value, path);
    if (child === element) return true;
    return (!optional || child.children.length + Object.keys(child.attributes).length > 0) && add(child);
  }

  text(type: Value<unknown>, value: unknown, path: string): string {
    const written = type.write(value);
    const text = type.tidy(written ?? "");
    const bad = findForbidden(text);
    const fault = bad ? `holds the character ${bad.label}, which XML cannot carry` : type.fault(text);
    if (written === undefined) this.report("value", path, type.read("") === "" ? "must be text" : (fault ?? ""));
    else if (fault) this.report("value", path, fault);
    return text;
  }

  #items(
    value: unknown,
    type: Type<unknown>,
    { min, max }: { min: number; max: number },
    path: string,
  ): [number, unknown][] {
    if (!Array.isArray(value)) {
      this.report("value", path, "must be a list");
      return [];
    }
    // Only where blank is allowed, as in a street line: a blank name or id is a mistake to be reported.
    const dropsBlanks = type.kind === "value" && !type.fault("");
    const items = [...(value as unknown[]).entries()].filter(([, item]) => !(dropsBlanks && isEmpty(item ?? "")));
    if (items.length < min) this.report("missing", path, "must have at least one entry");
    if (items.length > max) this.report("syntax", path, `may have at most ${max} entries`);
    return items;
  }

  #content(element: NamedElement, type: Type<unknown>, value: unknown, path: string): NamedElement {
    if (type.kind === "group") return this.group(element, type, value, path);
    element.children.push(this.text(type, value, path));
    return element;
  }
}

// Fields that share an element are declared together, so it can only be the last child.
function ownerOf(element: NamedElement, steps: readonly string[]): NamedElement {
  return steps.slice(0, -1).reduce((parent, step) => {
    const name = nameOf(step, element.namespace);
    const last = parent.children.at(-1);
    if (isNamed(last, name)) return last;
    const made = newElement(name);
    parent.children.push(made);
    return made;
  }, element);
}

function hasOwner(element: NamedElement, steps: readonly string[]): boolean {
  let parent = element;
  return steps.slice(0, -1).every((step) => {
    const last = parent.children.at(-1);
    if (!isNamed(last, nameOf(step, element.namespace))) return false;
    parent = last;
    return true;
  });
}
