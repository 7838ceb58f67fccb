const hidden = "[hidden]";

// A tag as it is spelt in XML, or in XML that an error quotes as text.
const prefix = String.raw`(?:[^\s<>&:/]{1,100}:)?`;
const rest = String.raw`(?:\s(?:"[^"<]{0,500}"|'[^'<]{0,500}'|(?!&gt;)[^<>"']){0,500})?(?<!/)(?:>|&gt;)`;
const opening = (name: string): string => `(?:<|&lt;)${prefix}${name}${rest}`;
const secretStart = `${opening("(pw|newPW)")}|${opening("authInfo")}(?:\\s*${opening("(ext)")}|(?=\\s*(?!&lt;)[^\\s<]))`;

/** Where each secret's content starts and ends. One that is never closed runs to the end. */
function* secretSpans(xml: string): Generator<[start: number, end: number]> {
  const starts = new RegExp(secretStart, "gi");
  for (let found = starts.exec(xml); found; found = starts.exec(xml)) {
    const bracket = found[0].startsWith("<") ? "<" : "&lt;";
    const name = found[1] ?? found[2] ?? "authInfo";
    const ends = new RegExp(String.raw`<!\[CDATA\[.*?(?:\]\]>|$)|(${bracket}/${prefix}${name}\s*(?:>|&gt;))`, "gis");
    ends.lastIndex = starts.lastIndex;
    let closing = ends.exec(xml);
    while (closing && !closing[1]) closing = ends.exec(xml);
    const end = closing?.index ?? xml.length;
    if (end > starts.lastIndex) yield [starts.lastIndex, end];
    starts.lastIndex = end;
  }
}

/**
 * Removes passwords and authorisation codes from EPP, well-formed or not, and leaves the rest as it was.
 * Given the request too, it also removes that request's secrets wherever a reply's text echoes them.
 */
export function hideSecrets(xml: string, requestXml = ""): string {
  const secrets = secretsIn(requestXml);
  const safe = hideElements(xml);
  // Not in tags, since a poor password may well be a word that the markup uses too.
  return secrets.length === 0
    ? safe
    : safe.replace(/<!\[CDATA\[.*?(?:\]\]>|$)|<[^<>]*>|[^<]+/gs, (part) =>
        /^<(?!!)/.test(part) ? part : hideEach(part, secrets),
      );
}

/** The same for one piece of a reply's text, such as a reason. */
export function hideSecretsInText(text: string, requestXml = ""): string {
  return hideEach(hideElements(text), secretsIn(requestXml));
}

function hideElements(xml: string): string {
  let safe = "";
  let from = 0;
  for (const [start, end] of secretSpans(xml)) {
    safe += xml.slice(from, start) + hidden;
    from = end;
  }
  return safe + xml.slice(from);
}

const entities: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'" };

function secretsIn(xml: string): string[] {
  const escape = (text: string, characters: RegExp): string =>
    text.replace(characters, (character) => Object.keys(entities).find((key) => entities[key] === character) ?? "");
  const spellings = [...secretSpans(xml)].flatMap(([start, end]) => {
    const written = xml.slice(start, end).trim();
    const plain =
      /^<!\[CDATA\[(.*)\]\]>$/s.exec(written)?.[1] ?? written.replace(/&\w+;/g, (name) => entities[name] ?? name);
    return [
      written,
      plain,
      ...[/[&<]/g, /[&<>]/g, /[&<>"]/g, /[&<>"']/g].map((characters) => escape(plain, characters)),
    ];
  });
  // A shorter value is no real secret, and hiding it everywhere would garble the document.
  return [...new Set(spellings)].filter((secret) => secret.length >= 6).sort((a, b) => b.length - a.length);
}

function hideEach(text: string, secrets: readonly string[]): string {
  return secrets.reduce((safe, secret) => safe.replaceAll(secret, hidden), text);
}
