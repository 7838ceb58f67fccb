const explanations = {
  "registrar-taken": "A registrar already has this id",
  "handle-on-new-registrar": "A new registrar has no handles yet",
  "role-in-use": "A registrar that holds domains must keep the Registrar role",
  "registry-shut-out": "The registry's own account must keep the Registry and Connect roles, and a key",
  "not-the-manager": "The domain belongs to another registrar",
  "expiry-in-past": "The new date has passed",
  "expiry-too-far": "The new date is further ahead than the maximum term",
  "price-in-past": "A price cannot take effect in the past",
  "parameter-taken": "The parameter already exists",
  "no-such-parameter": "There is no such parameter",
  "parameter-out-of-range": "The parameter takes a whole number in this range",
  "bad-address": "This is not an IP address or a network",
  "bad-address-filter": "The filter is not an IP address or a network",
  "bad-list-entry": "An entry has an address, a domain name or a registrar, or a registrar with one of the others",
  "mixed-list": "All of a list's entries must be of one type",
  "entry-taken": "The list already has this entry",
  "schedule-taken": "The job is already scheduled from that time",
  "no-such-schedule": "No such job is scheduled from that time",
  "no-such-job": "This registry has no such job",
  "first-run-in-past": "The first run is in the past",
  "final-run-before-first": "The final run is before the first",
  "frequency-too-short": "A job runs at most once a minute",
} as const;

export type RegistryReason = keyof typeof explanations;

/** A no to one of the registry's own commands, which only the SRS carries. */
export class RegistryRefusal extends Error {
  override readonly name = "RegistryRefusal";
  readonly details: string[];

  constructor(
    readonly reason: RegistryReason,
    ...details: (string | number)[]
  ) {
    super(explanations[reason]);
    this.details = details.map(String);
  }
}
