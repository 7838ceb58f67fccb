const signs = new Map(
  Object.entries({
    ...{ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: " ", ndash: "–", mdash: "—" },
    ...{ lsquo: "‘", rsquo: "’", ldquo: "“", rdquo: "”", szlig: "ß", oslash: "ø", Oslash: "Ø", aelig: "æ" },
  }),
);

const accents = new Map(
  Object.entries({
    ...{ grave: "\u0300", acute: "\u0301", circ: "\u0302", tilde: "\u0303", macr: "\u0304" },
    ...{ uml: "\u0308", ring: "\u030a", caron: "\u030c", cedil: "\u0327" },
  }),
);

function decode(entity: string, name: string): string {
  if (name.startsWith("#")) {
    const code = Number(name.replace("#", "0"));
    const letter = code <= 0x10ffff ? String.fromCodePoint(code) : "";
    return /^[^\p{C}]$|^\s$/u.test(letter) ? letter : entity;
  }
  const accent = accents.get(name.slice(1));
  return signs.get(name) ?? (accent ? (name.charAt(0) + accent).normalize("NFC") : entity);
}

/** Web billing systems export O'Brien as O&#039;Brien, sometimes twice over. One that is not known is left. */
export function decodeEntities(text: string): string {
  return text.replace(/&(?:amp;)*(#\d{1,7}|#x[\da-f]{1,6}|[a-z]{2,8});/gi, decode);
}
