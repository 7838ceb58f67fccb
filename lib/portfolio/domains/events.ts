import { z } from "zod";
import { DomainStatus } from "@/lib/platform/database";

// Triggers write these, so it makes no difference who caused the change or who saw it first. The subject is the domain.

/** A domain of ours has a new status or expiry. */
export const domainChanged = {
  name: "domain.changed",
  data: z.object({ wasStatus: z.enum(DomainStatus), wasExpiresAt: z.coerce.date(), hadCustomer: z.boolean() }),
};

/** It used a host under one of ours that has been released. `parent` is that name, with its macrons. */
export const domainLostHost = { name: "domain.lostHost", data: z.object({ parent: z.string() }) };
