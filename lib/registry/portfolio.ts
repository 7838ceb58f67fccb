import type { DomainRecord, HandleRecord } from "./model";

/** Rows from a list that others may be changing, so the next slice can skip or repeat some. */
export interface Slice<Row> {
  /** Each row's name or id, in the registry's order. */
  keys: string[];
  /** A row that cannot be read has a key but no record. */
  records: Map<string, Row>;
  more: boolean;
}

/** Each of these throws RegistryUnavailable when it gets no answer that it can trust. */
export interface RegistryPortfolio {
  /** Domains and handles together. Undefined when the registry will not say. */
  countHoldings(): Promise<number | undefined>;
  /** It may give fewer rows than were asked for, and still have more. */
  listDomains(offset: number, limit: number): Promise<Slice<DomainRecord>>;
  listHandles(offset: number, limit: number): Promise<Slice<HandleRecord>>;
  /** Each state that a domain has been in, oldest first. Empty if it is not ours, or the registry keeps no history. */
  readHistory(name: string): Promise<DomainRecord[]>;
}
