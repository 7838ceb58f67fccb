import { createHash } from "node:crypto";
import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { gotThereFirst, versionFields } from "@/lib/platform/stale-edit";

const MAX_BYTES = 200_000;

/** The file as base64, or null to have no logo. */
export const logoInput = z.object({ logo: z.string().min(1, "Choose a file.").nullable(), ...versionFields });

export function logoPath(hash: string | null | undefined): string | null {
  return hash ? `/api/logo?v=${hash}` : null;
}

/** By the bytes at both ends, whatever the file was called. An SVG could hold a script, so it is not among them. */
function imageType(bytes: Buffer): string | undefined {
  const text = bytes.toString("latin1");
  if (text.startsWith("\x89PNG\r\n\x1a\n\0\0\0\rIHDR") && text.includes("IEND\xaeB`\x82")) return "image/png";
  if (text.startsWith("\xff\xd8\xff") && text.includes("\xff\xd9")) return "image/jpeg";
  if (/^RIFF.{4}WEBPVP8/s.test(text) && bytes.readUInt32LE(4) + 8 <= bytes.length) return "image/webp";
  return undefined;
}

export async function changeLogo(
  { db, clock }: Platform,
  actor: Actor,
  input: z.output<typeof logoInput>,
): Promise<void> {
  const logo = input.logo === null ? null : Buffer.from(input.logo, "base64");
  if (logo && logo.length > MAX_BYTES) throw new Problem("A logo is limited to 200 kB.", { field: "logo" });
  const logoType = logo && imageType(logo);
  if (logoType === undefined) {
    throw new Problem("This is not a whole PNG, JPEG or WebP image. Save it as one of those.", { field: "logo" });
  }
  const data = { logo, logoType, logoHash: logo && createHash("sha256").update(logo).digest("hex").slice(0, 16) };
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    // Writing the row locks it.
    const held = await tx.publicSite.upsert({
      where: { id: 1 },
      create: {},
      update: { id: 1 },
      select: { logoHash: true },
    });
    if (input.was && !input.anyway && input.was.logo !== logoPath(held.logoHash) && held.logoHash !== data.logoHash) {
      throw gotThereFirst("Somebody", [{ field: "The logo", before: null, after: held.logoHash && "a new image" }]);
    }
    await tx.publicSite.updateMany({ data });
    const summary = logo ? "Changed the logo" : "Removed the logo";
    await audit(tx, { at, actor, event: "settings.logo", subject: "self-service", summary });
  });
}

export async function readLogo({
  db,
}: Platform): Promise<{ bytes: Uint8Array<ArrayBuffer>; type: string } | undefined> {
  const site = await db.publicSite.findFirst({ select: { logo: true, logoType: true } });
  return site?.logo && site.logoType ? { bytes: site.logo, type: site.logoType } : undefined;
}
