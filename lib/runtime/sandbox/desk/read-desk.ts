import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { asDownload } from "@/lib/platform/files/write-csv";
import { type DeskState, readDesk } from "@/lib/registry/adapters/srs/desk-reads";
import type { Portal } from "@/lib/registry/operations/portal";
import { control } from "@/lib/runtime/sandbox/control";
import { atDesk } from "./at-desk";
import { deskJobs } from "./jobs";

const file = z.object({ name: z.string(), serial: z.number().nullable(), madeAt: z.coerce.date() });

export type RegistryDesk = DeskState & { files: z.output<typeof file>[] };

/** `job` narrows the run logs. */
export const deskQuery = z.object({ job: z.enum(deskJobs).optional().catch(undefined) });

export async function readRegistryDesk(portal: Portal, { job }: z.output<typeof deskQuery>): Promise<RegistryDesk> {
  const state = await atDesk(portal, (account) => readDesk(account, job));
  return { ...state, files: z.array(file).parse(await control(portal, "GET", "/files")) };
}

export const registryFileInput = z.object({ name: z.string().regex(/^[a-z0-9.-]{1,255}$/, "There is no such file.") });

/** The SRS has actions that make these files, and none that fetches one. */
export async function downloadRegistryFile(
  portal: Portal,
  _actor: Actor,
  { name }: z.output<typeof registryFileInput>,
): Promise<Response> {
  const { content } = z.object({ content: z.string() }).parse(await control(portal, "POST", "/files/read", { name }));
  return asDownload(name, content, name.endsWith(".csv") ? "text/csv" : "text/dns");
}
