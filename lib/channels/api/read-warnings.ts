import type { Database } from "@/lib/platform/database";
import { registration } from "@/lib/portfolio/domains/register-domain";
import { domainUpdate } from "@/lib/portfolio/domains/update-domain";
import { hostCreation } from "@/lib/portfolio/hosts/create-host";
import { glueWarnings } from "@/lib/portfolio/hosts/glue-warnings";
import { hostUpdate } from "@/lib/portfolio/hosts/update-host";
import { glueIn } from "@/lib/registry/hosts";
import { writeWarnings } from "@/lib/registry/names/inferred-rules";
import { domainNameOf, writeIfReadable } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";

/** By id, what a form would have warned of before these were sent. A script has no form, so it is told afterwards. */
export async function readWarnings(db: Database, operations: OperationView[]): Promise<Map<string, string[]>> {
  const ids = operations
    .filter(({ kind }) => [registration.name, domainUpdate.name, hostCreation.name, hostUpdate.name].includes(kind))
    .map(({ id }) => id);
  if (ids.length === 0) return new Map();
  const [rows, zones] = await Promise.all([db.operation.findMany({ where: { id: { in: ids } } }), servedZones(db)]);
  return new Map(
    rows.flatMap((row) => {
      const policy = zoneOfName(zones, domainNameOf(row))?.policy;
      const write = writeIfReadable(row);
      if (!write) return [];
      const warnings = [...(policy ? writeWarnings(write, policy) : []), ...glueWarnings(glueIn(write))];
      return warnings.length > 0 ? [[row.id, warnings]] : [];
    }),
  );
}
