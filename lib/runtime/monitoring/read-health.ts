import type { Platform } from "@/lib/platform/platform";

export interface Health {
  status: "ready" | "unavailable";
  cause?: "disk-full";
}

/** Ready means that an order could be taken. */
export async function readHealth({ db, disk, log }: Platform): Promise<Health> {
  if (disk.state() === "full") return { status: "unavailable", cause: "disk-full" };
  try {
    if ((await db.installation.count()) > 0) return { status: "ready" };
  } catch (err) {
    log.warn({ err }, "The health check could not read the database");
  }
  return { status: "unavailable" };
}
