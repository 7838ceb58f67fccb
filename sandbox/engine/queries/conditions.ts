import { type Contact, contactFields } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";

const MAX_FILTERS = 1000;

/** Both ends are included. */
export interface DateRange {
  from?: Date;
  to?: Date;
}

/** Builds a WHERE clause. A filter that is undefined adds nothing, and every value goes as a parameter. */
export class Conditions {
  readonly values: unknown[] = [];
  readonly #clauses: string[] = [];

  get sql(): string {
    return this.#clauses.map((clause) => `(${clause})`).join(" AND ") || "true";
  }

  bind(value: unknown): string {
    return `$${this.values.push(value)}`;
  }

  add(...clauses: (string | undefined)[]): this {
    this.#clauses.push(...clauses.filter((clause) => clause !== undefined));
    return this;
  }

  equals(column: string, value: string | number | boolean | undefined): string | undefined {
    if (value === undefined) return undefined;
    return `${column} = ${this.bind(value)}${typeof value === "number" ? "::bigint" : ""}`;
  }

  /** Ignores case. `?` stands for any one character, and `*` for any run of them. */
  like(column: string, pattern: string | undefined): string | undefined {
    if (pattern === undefined) return undefined;
    const escaped = pattern.replace(/[\\%_]/g, "\\$&").replaceAll("?", "_");
    return `coalesce(${column}, '') ILIKE ${this.bind(escaped.replace(/\*+/g, "%"))}`;
  }

  /** In a name, only a leading `*` reaches across dots. */
  namesLike(column: string, filters: readonly string[]): string | undefined {
    if (filters.length === 0) return undefined;
    requireFewFilters(filters);
    const patterns = filters.map((filter) => filter.trim().toLowerCase());
    const exact = patterns.filter((pattern) => !hasWildcard(pattern));
    const wild = patterns.filter(hasWildcard).map((pattern) => `${column} ~ ${this.bind(nameExpression(pattern))}`);
    return anyOf([`${column} = ANY (${this.bind(exact)})`, ...wild]);
  }

  within(column: string, range: DateRange | undefined): string | undefined {
    if (!range) return undefined;
    const [from, to] = this.#ends(range);
    return `${column} BETWEEN ${from} AND ${to}`;
  }

  /** The version in this table was in force at some time in the range. */
  inForce(table: string, range: DateRange): string {
    const [from, to] = this.#ends(range);
    return `${table}.valid_from <= ${to} AND coalesce(${table}.valid_to, 'infinity') > ${from}`;
  }

  contactLike(column: string, filter: Contact | undefined): string | undefined {
    if (!filter) return undefined;
    return allOf([
      ...[...contactFields, "handleId" as const].map((field) => this.like(`${column}->>'${field}'`, filter[field])),
      this.equals(`coalesce((${column}->'privacy')::boolean, false)`, filter.privacy),
    ]);
  }

  #ends({ from, to }: DateRange): [string, string] {
    if (from && to && from > to) throw new Refusal("backward-range");
    return [`${this.bind(from ?? "-infinity")}::timestamptz`, `${this.bind(to ?? "infinity")}::timestamptz`];
  }
}

export const allOf = (clauses: (string | undefined)[]): string | undefined => joined(clauses, " AND ");
export const anyOf = (clauses: (string | undefined)[]): string | undefined => joined(clauses, " OR ");
export const hasWildcard = (pattern: string): boolean => /[*?]/.test(pattern);

export function requireFewFilters(filters: readonly unknown[]): void {
  if (filters.length > MAX_FILTERS) throw new Refusal("too-many-filters", { value: MAX_FILTERS });
}

function joined(clauses: (string | undefined)[], operator: string): string | undefined {
  const given = clauses.filter((clause) => clause !== undefined);
  return given.length === 0 ? undefined : `(${given.join(operator)})`;
}

function nameExpression(pattern: string): string {
  if (!/^[a-z0-9.*?-]{1,255}$/.test(pattern)) throw new Refusal("bad-wildcard", { value: pattern });
  const rest = pattern.replace(/^\*+/, "").replaceAll(".", "\\.").replaceAll("?", "[^.]").replace(/\*+/g, "[^.]*");
  return `${pattern.startsWith("*") ? "" : "^"}${rest}$`;
}
