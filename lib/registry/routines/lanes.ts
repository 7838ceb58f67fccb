import type { Platform } from "@/lib/platform/platform";

/** A share of some work that runs beside the other shares, so that one which hangs or fails holds up no other. */
export interface Lane {
  id: string;
  /** What to call it beside its failure, where that would not be plain. */
  name?: string;
}

/** A lane for each connection to a registry. */
export async function connectionLanes({ db }: Platform): Promise<Lane[]> {
  const connections = await db.connection.findMany({ select: { id: true, name: true }, orderBy: { id: "asc" } });
  return connections.length > 1 ? connections : connections.map(({ id }) => ({ id }));
}
