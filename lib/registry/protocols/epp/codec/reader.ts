import { isBlank, type NamedElement } from "../../xml";
import type { Field, Group, Type } from "../schema/fields";
import type { UnknownElement } from "../schema/messages";
import { passage, type Value } from "../schema/values";
import { type Problem, report } from "./problems";
import { elementsIn, isNamed, nameOf, newElement, textIn } from "./steps";

interface Claim {
  /** Fields are read in the XSD's order, so siblings' ranks must never fall. */
  rank: number;
  attributes?: string[];
  text?: boolean;
  /** It may hold elements of any kind, in any order. */
  open?: boolean;
  /** It was taken with all that it holds. */
  whole?: boolean;
}

const schemaHint = "{http://www.w3.org/2001/XMLSchema-instance}";

/** Reads one document as well as it can. It notes what it has used, so that `finish` can keep the rest. */
export class Reader {
  readonly problems: Problem[] = [];
  readonly #claims = new Map<NamedElement, Claim>();
  #rank = 0;
  #holes = 0;

  claim(elements: readonly NamedElement[], use: Omit<Claim, "rank"> = {}): void {
    const rank = (this.#rank += 1);
    for (const element of elements) this.#claims.set(element, { rank, ...this.#claims.get(element), ...use });
  }

  /** Claims the first child of that name. */
  child(parent: NamedElement, step: string, use?: Omit<Claim, "rank">): NamedElement | undefined {
    const name = nameOf(step, parent.namespace);
    const child = parent.children.find((node) => isNamed(node, name));
    if (child) this.claim([child], use);
    return child;
  }

  attribute(element: NamedElement, name: string): string | undefined {
    const claim = this.#claims.get(element);
    if (claim) (claim.attributes ??= []).push(name);
    return element.attributes[name];
  }

  report(kind: Problem["kind"], path: string, message: string): void {
    report(this.problems, kind, path, message);
  }

  /** Undefined if a number or a yes-or-no that the type promises cannot be had. The element is then left to be kept. */
  part<T>(element: NamedElement, type: Group<T>, path: string): T | undefined {
    const holes = this.#holes;
    const value = this.group(element, type, path);
    if (this.#holes === holes) return value;
    this.#claims.delete(element);
    return undefined;
  }

  group<T>(element: NamedElement, { fields, rule }: Group<T>, path: string): T {
    const result: Record<string, unknown> = {};
    for (const [key, field] of Object.entries(fields)) {
      const value = this.field(element, field, path);
      if (value !== undefined) result[key] = value;
    }
    const fault = rule?.((key) => (Array.isArray(result[key]) ? result[key].length > 0 : key in result));
    if (fault) this.report("syntax", path, fault);
    return result as T;
  }

  field<T>(element: NamedElement, field: Field<T>, parentPath: string): T | undefined {
    const { steps, type, list } = field;
    const path = [parentPath, ...steps].join("/");
    const last = steps.at(-1);
    let owner: NamedElement | undefined = element;
    for (const step of steps.slice(0, -1)) owner &&= this.child(owner, step);

    if (!type) return (owner && last && this.child(owner, last) ? true : undefined) as T | undefined;
    if (list) return this.#list(owner, last ?? "", type, list, path) as T;

    let value: unknown;
    if (last?.startsWith("@")) {
      const text = owner && this.attribute(owner, last.slice(1));
      if (text === undefined) return this.#absent(field, path, element);
      value = this.#text(text, type as Value<unknown>, field.optional, path);
    } else {
      const found = last === undefined ? owner : owner && this.child(owner, last);
      if (!found) return this.#absent(field, path, element);
      value = this.#content(found, type, field.optional, path);
    }
    if (value === undefined && !field.optional) this.#holes += 1;
    return value as T | undefined;
  }

  #list(
    owner: NamedElement | undefined,
    step: string,
    type: Type<unknown>,
    { min, max }: { min: number; max: number },
    path: string,
  ): unknown[] {
    const name = nameOf(step, owner?.namespace ?? "");
    const found = owner?.children.filter((node) => isNamed(node, name)) ?? [];
    this.claim(found);
    if (found.length < min) this.report("missing", path, "is missing");
    if (found.length > max) this.report("syntax", path, `may appear at most ${max} times`);
    return found
      .map((item, index) => this.#content(item, type, true, found.length > 1 ? `${path}[${index + 1}]` : path))
      .filter((value) => value !== undefined);
  }

  #absent<T>({ type, optional, fallback }: Field<T>, path: string, parent: NamedElement): T | undefined {
    if (optional || fallback !== undefined) return fallback;
    this.report("missing", path, "is missing");
    const known = this.problems.length;
    const value = type?.kind === "group" ? this.group(newElement(parent), type, path) : type?.read("");
    this.problems.length = known;
    if (value === undefined) this.#holes += 1;
    return value as T | undefined;
  }

  #content(element: NamedElement, type: Type<unknown>, optional: boolean, path: string): unknown {
    if (type.kind === "group") return this.group(element, type, path);
    const claim = this.#claims.get(element);
    if (claim) Object.assign(claim, { text: true, open: type === passage });
    return this.#text(textIn(element), type, optional, path);
  }

  #text(raw: string, type: Value<unknown>, optional: boolean, path: string): unknown {
    const text = type.tidy(raw);
    if (text === "" && type.clearable) return null;
    const fault = type.fault(text);
    if (fault) this.report("value", path, fault);
    return text === "" && optional ? undefined : type.read(text);
  }

  /** Reports whatever is out of place or was never read, and returns the elements among that. */
  finish(root: NamedElement): UnknownElement[] {
    const unknown: UnknownElement[] = [];
    const visit = (element: NamedElement, claim: Claim, path: string): void => {
      if (claim.whole) return;
      for (const key of Object.keys(element.attributes)) {
        if (claim.attributes?.includes(key) || key.startsWith(schemaHint)) continue;
        this.report("syntax", `${path}/@${key}`, "does not belong here");
      }
      if (!claim.text && !isBlank(textIn(element))) this.report("syntax", path, "may not hold text");
      let rank = 0;
      for (const child of elementsIn(element)) {
        const used = this.#claims.get(child);
        const childPath = `${path}/${child.name}`;
        if (used) {
          if (used.rank < rank && !claim.open) this.report("syntax", childPath, "is out of order");
          rank = used.rank;
          visit(child, used, childPath);
        } else {
          if (!claim.open) this.report("syntax", childPath, "does not belong here");
          unknown.push({ parent: path.replace(/^epp\/\w+\/(?=(extension|resData)$)/, ""), ...child });
        }
      }
    };
    visit(root, { rank: 0 }, "epp");
    return unknown;
  }
}
