import { z } from "zod";
import type { Platform } from "@/lib/platform/platform";
import { control } from "./control";

const caughtMail = z.object({
  id: z.number(),
  at: z.string(),
  to: z.array(z.string()),
  subject: z.string(),
  text: z.string(),
});

export type CaughtMail = z.output<typeof caughtMail>;

/** The latest that the sandbox's mail server has received, newest first. */
export async function listCaughtMail(platform: Platform): Promise<CaughtMail[]> {
  return z.array(caughtMail).parse(await control(platform, "POST", "/mail/search", { limit: 15 }));
}
