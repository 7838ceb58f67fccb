import { brandPalette } from "@/lib/public-site/brand-palette";
import type { PublicSite } from "@/lib/public-site/read-public-site";
import type { Letter } from "./queue-mail";

type Brand = Pick<PublicSite, "name" | "colour" | "supportEmail">;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s]+/gu, " ").trim();
}

/** The same words as text and as HTML. The HTML loads nothing, so opening it tells nobody. */
export function composeMail(brand: Brand, letter: Letter): { subject: string; text: string; html: string } {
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
  const html = `<!doctype html>
<html lang="en-NZ">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escapeHtml(subject)}</title></head>
<body style="margin:0;padding:24px 12px;background:#f4f6f5;color:#17211d;font:16px/1.5 system-ui,sans-serif">
<div style="max-width:560px;margin:0 auto;padding:24px;background:#ffffff;border-top:4px solid ${accent};border-radius:6px">
<p style="margin:0 0 20px;font-size:18px;font-weight:600">${escapeHtml(brand.name)}</p>
${body.join("\n")}
${button}
<p style="margin:24px 0 0;font-size:14px;color:#56635d">${escapeHtml(footer)}</p>
</div>
</body>
</html>`;
  return { subject, text: `${text.join("\n\n")}\n`, html };
}
