import { formEscape, formUnescape } from "./form";

const hidden = "[hidden]";

// An attribute as it is spelt in XML, in XML quoted inside XML, and form-encoded once or more.
const gap = String.raw`(?:\s|\+|%(?:25)*(?:20|09|0a|0d|2b)|&#(?:9|10|13);){0,200}`;
const quote = String.raw`["']|&quot;|&apos;|&#3[49];|%(?:25)*2[27]`;
const secretAttribute = new RegExp(
  String.raw`((?<!New)(?:UDAI|Password)${gap}(?:=|%(?:25)*3d)${gap}(${quote}))(.*?)(?=\2|\]\]><|$)`,
  "gis",
);
const storedDocument = /(<XML>\s*(?:<!\[CDATA\[)?)(%3c[^<\]]*)/gi;
const errorElement = /<Error\s.*?(?:<\/Error>|$)/gs;
const errorText = /(<(Description|ErrorDetails)>)(.*?)(?=<\/\2>|$)/gs;
const detailElement = /(<ErrorDetails>)(.*?)(?=<\/ErrorDetails>|$)/gs;

/**
 * Removes UDAIs and EPP passwords from SRS XML, well-formed or not, and leaves the rest as it was.
 * Given the request too, it also removes that request's secrets wherever a reply echoes them.
 */
export function hideSecrets(xml: string, requestXml = ""): string {
  const secrets = secretsIn(requestXml);
  // Only in an error's text, since a mistyped UDAI may well be a word that the markup uses too.
  return hideInXml(xml, 0).replace(
    errorText,
    (_, opening: string, _name, text: string) => opening + hideEach(text, secrets),
  );
}

/** The same for one piece of an error's text, such as its description. */
export function hideSecretsInText(text: string, requestXml: string): string {
  return hideEach(hideInXml(text, 0), secretsIn(requestXml));
}

/** An error's details, without any that echo a UDAI or a password. */
export function hideSecretDetails(errorId: string, details: readonly string[]): string[] {
  const isFieldName = (detail: string): boolean => /^(UDAI|Password|EPPAuth)$/i.test(detail.trim());
  const aboutSecret = /UDAI|PASSWORD/.test(errorId) || details.some(isFieldName);
  const namesDomain = (detail: string): boolean => errorId === "UDAI_DOMAIN_MISMATCH" && detail.includes(".");
  return details.map((detail) =>
    aboutSecret && detail !== "" && !isFieldName(detail) && !namesDomain(detail) ? hidden : detail,
  );
}

function hideInXml(xml: string, depth: number): string {
  return xml
    .replace(storedDocument, (_, opening: string, escaped: string) => {
      if (depth >= 4) return opening + hidden;
      const plain = formUnescape(escaped).toString();
      const safe = hideInXml(plain, depth + 1);
      return opening + (safe === plain ? escaped : formEscape(safe));
    })
    .replace(secretAttribute, (whole, opening: string, mark: string, value: string) =>
      value === "" ? whole : opening + (mark.startsWith("%") ? formEscape(hidden) : hidden),
    )
    .replace(errorElement, hideInError);
}

function hideInError(error: string): string {
  const errorId = /ErrorId\s*=\s*["'](\w+)/.exec(error)?.[1] ?? "";
  const details = [...error.matchAll(detailElement)].map(([, , text = ""]) => text.replace(/<!\[CDATA\[|\]\]>/g, ""));
  const safe = hideSecretDetails(errorId, details);
  return error.replace(detailElement, (whole, opening: string) => (safe.shift() === hidden ? opening + hidden : whole));
}

function secretsIn(xml: string): string[] {
  // A shorter value is no real secret, and hiding it everywhere would garble the document.
  return [...xml.matchAll(secretAttribute)].map(([, , , value = ""]) => value).filter((value) => value.length >= 6);
}

function hideEach(text: string, secrets: readonly string[]): string {
  return secrets.reduce((safe, secret) => safe.replaceAll(secret, hidden), text);
}
