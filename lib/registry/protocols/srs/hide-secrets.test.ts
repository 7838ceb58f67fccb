import { expect, test } from "vitest";
import { openCorpus } from "../../../../testing/corpus";
import { decodeDocument, formEscape, hideSecrets } from ".";

const secret = "x2B76rXd";
const domain = `<Domain UDAI="${secret}" Term="1"/>`;
const error = (id: string, ...details: string[]) =>
  `<Error ErrorId="${id}">${details.map((detail) => `<ErrorDetails><![CDATA[${detail}]]></ErrorDetails>`).join("")}</Error>`;
const stored = (xml: string) => `<XML><![CDATA[${formEscape(xml)}]]></XML>`;

test.each([
  domain,
  `<Domain\nUDAI =\n'${secret}'/>`,
  `<EPPAuth Password="it's ${secret}"/>`,
  `<EPPAuth Password="]]>${secret}"/>`,
  `<Domain UDAI="${secret}`,
  `<XML>&lt;Domain UDAI=&quot;${secret}&quot;/&gt;</XML>`,
  stored(domain),
  stored(stored(domain)),
  stored(error("INVALID_FIELD", secret, "UDAI")),
  `r=${encodeURIComponent(domain)}&s=x`,
  error("INVALID_FIELD", secret, "UDAI"),
  error("INVALID_PASSWORD", secret),
  error("XML_PARSE_ERROR", `:1: validity error\n${domain}\n   ^`),
])("hides the secret in %s", (xml) => {
  expect(hideSecrets(xml)).not.toContain(secret);
  expect(hideSecrets(xml)).toContain("hidden");
  expect(hideSecrets(hideSecrets(xml))).toBe(hideSecrets(xml));
});

test("leaves everything else as it was", () => {
  const harmless = `<DomainUpdate NewUDAI="1" UDAI=""/>${error("UDAI_DOMAIN_MISMATCH", "kea.nz")}${error("MISSING_MANDATORY_FIELD", "UDAI")}`;
  expect(hideSecrets(harmless + domain)).toBe(`${harmless}<Domain UDAI="[hidden]" Term="1"/>`);
});

test("a parser's quotation that is cut off inside a UDAI leaves the document whole", () => {
  expect(hideSecrets(error("XML_PARSE_ERROR", 'UDAI="x2B7'))).toBe(error("XML_PARSE_ERROR", 'UDAI="[hidden]'));
});

test("hides a request's secret wherever its reply's error echoes it", () => {
  expect(hideSecrets(error("NEW_ERROR", `bad code ${secret}`), domain)).toBe(error("NEW_ERROR", "bad code [hidden]"));
});

test("real documents lose their UDAIs and stay readable", (context) => {
  const corpus = openCorpus(context);
  let found = 0;
  for (const name of corpus.documents("srs")) {
    const xml = corpus.text(name);
    for (const [whole] of xml.matchAll(/\bUDAI(="\w+"|%3d%22\w+%22)/g)) {
      expect(hideSecrets(xml), name).not.toContain(whole);
      found += 1;
    }
    expect(decodeDocument(hideSecrets(xml)).problems, name).toEqual(decodeDocument(xml).problems);
  }
  expect(found).toBeGreaterThan(3);
});
