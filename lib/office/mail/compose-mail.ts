import { brandPalette } from "@/lib/office/public-site/brand-palette";
import type { PublicSite } from "@/lib/office/public-site/read-public-site";
import type { Letter } from "./queue-mail";

type Brand = Pick<PublicSite, "name" | "colour" | "supportEmail">;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s]+/gu, " ").trim();
}

export interface Logo {
  bytes: Uint8Array;
  type: string;
}

interface Content {
  subject: string;
  text: string;
  html: string;
  attachments: { cid: string; filename: string; contentType: string; content: Buffer }[];
}

const LOGO_ID = "logo@mail";

function attach({ bytes, type }: Logo): Content["attachments"][number] {
  return { cid: LOGO_ID, filename: type.replace("image/", "logo."), contentType: type, content: Buffer.from(bytes) };
}

/** The same words as text and as HTML. The logo travels in the mail and nothing is loaded, so opening it tells nobody. */
export function composeMail(brand: Brand, letter: Letter, logo?: Logo): Content {
  const { paragraphs, action } = letter;
  const subject = oneLine(letter.subject);
  const footer = `Questions? Reply to this mail, or write to ${brand.supportEmail}.`;
  const { accent, onAccent } = brandPalette(brand.colour).light;
  const text = [...paragraphs, ...(action ? [`${action.label}:\n${action.url}`] : []), `${brand.name}\n${footer}`];
  const body = paragraphs.map(
    (paragraph) => `<p style="margin:0 0 16px">${escapeHtml(paragraph).replaceAll("\n", "<br>")}</p>`,
  );
  const button = action
    ? `<p style="margin:24px 0"><a href="${escapeHtml(action.url)}" style="display:inline-block;padding:12px 20px;border-radius:6px;background:${accent};color:${onAccent};font-weight:600;text-decoration:none">${escapeHtml(action.label)}</a></p>`
    : "";
  const image = logo
    ? `<img src="cid:${LOGO_ID}" alt="" height="32" style="height:32px;max-width:200px;object-fit:contain;margin-right:12px;vertical-align:middle;border:0">`
    : "";
  const html = `<!doctype html>
<html lang="en-NZ">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escapeHtml(subject)}</title></head>
<body style="margin:0;padding:24px 12px;background:#f4f6f5;color:#17211d;font:16px/1.5 system-ui,sans-serif">
<div style="max-width:560px;margin:0 auto;padding:24px;background:#ffffff;border-top:4px solid ${accent};border-radius:6px;overflow-wrap:anywhere">
<p style="margin:0 0 20px;font-size:18px;font-weight:600">${image}<span style="vertical-align:middle">${escapeHtml(brand.name)}</span></p>
${body.join("\n")}
${button}
<p style="margin:24px 0 0;font-size:14px;color:#56635d">${escapeHtml(footer)}</p>
</div>
</body>
</html>`;
  return { subject, text: `${text.join("\n\n")}\n`, html, attachments: logo ? [attach(logo)] : [] };
}
