import type { DomainRecord } from "./model";

export interface RegistryHistory {
  /**
   * Each state that one of our domains has been in, oldest first. It is empty if the domain is not ours, or the
   * registry keeps no history. Throws RegistryUnavailable when there is no answer to trust.
   */
  readHistory(name: string): Promise<DomainRecord[]>;
}
