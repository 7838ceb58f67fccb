import { expect, test } from "vitest";
import {
  decodeDocument,
  decodeRequest,
  decodeResponse,
  encodeDocument,
  InvalidDocumentError,
  type RequestDocument,
  validateDocument,
  writeActionNames,
} from "..";

const request = (content: string, major = 8) =>
  `<NZSRSRequest VerMajor="${major}" VerMinor="0">${content}</NZSRSRequest>`;
const whois = '<Whois DomainName="kea.nz"/>';
const update = (attributes: string, content = "") =>
  `<DomainUpdate ActionId="1" ${attributes}><DomainNameFilter>kea.nz</DomainNameFilter>${content}</DomainUpdate>`;
const range = (day: string) =>
  `<RegistrarAccountQry><TransDateRange><To Year="2021" Month="2" Day="${day}" Hour="0" Minute="0"/></TransDateRange></RegistrarAccountQry>`;
const documentOf = (action: object) =>
  ({ Root: "NZSRSRequest", VerMajor: "8", VerMinor: "0", Actions: [action] }) as RequestDocument;

test("JSON uses the wire's names, and keeps an empty element apart from an absent one", () => {
  expect(
    decodeRequest(request(update('Term="12" Renew="1" RegistrantRef="007"', "<NameServers/><AuditText/>"))).document,
  ).toEqual(
    documentOf({
      Action: "DomainUpdate",
      ActionId: "1",
      Term: 12,
      Renew: true,
      RegistrantRef: "007",
      DomainNameFilter: ["kea.nz"],
      NameServers: {},
      AuditText: "",
    }),
  );
});

test.each([
  ["structure", update('Colour="red"'), /no attribute Colour/],
  ["structure", update('constructor="x"'), /no attribute constructor/],
  ["structure", update('Renew="true"'), /Renew must be 0 or 1/],
  ["structure", update("", '<Extra a="b">c</Extra><DNSSEC/>'), /cannot hold the element Extra/],
  ["structure", update("", "<DNSSEC/><DNSSEC/>"), /only once/],
  ["structure", update("", "words"), /cannot hold text/],
  ["structure", update("", '<AuditText lang="mi">a</AuditText>'), /only text/],
  ["structure", "<Whois/>", /DomainName is missing/],
  ["structure", '<DomainDetailsQry Status="Gone"/>', /one of Active, PendingRelease/],
  ["structure", "<DomainDetailsQry><SearchDateRange/></DomainDetailsQry>", /withdrawn/],
  ["value", update('Term="a year"'), /Term must be a whole number/],
  ["value", update('Term="-1"'), /0 or more/],
  ["value", range("29"), /2021-2-29 .* not a real date/],
])("a %s fault is reported for its action, and written back as it came: %s", (kind, action, message) => {
  const xml = request(whois + action.replace(" >", ">"));
  const { document, problems } = decodeRequest(xml);
  expect(problems).toMatchObject([{ kind, actionIndex: 1, message: expect.stringMatching(message) }]);
  expect(encodeDocument(document)).toBe(xml);
});

test.each([
  [update("", "<DNSSEC/><NameServers/>"), /NameServers must come before DNSSEC/],
  ['<Whois DomainName="kea.nz"> </Whois>', /must be empty/],
  ["<Teleport/>", /not an SRS action/],
  ["", /no action/],
])("the DTD refuses %s", (content, message) => {
  expect(decodeRequest(request(content)).problems).toMatchObject([
    { kind: "structure", message: expect.stringMatching(message) },
  ]);
});

test("a flood of faults is cut short", () => {
  expect(decodeRequest(request("<Whois/>".repeat(5000))).problems).toHaveLength(1000);
});

test("what 8.0 withdrew is valid at an older version", () => {
  expect(decodeRequest(request("<DomainDetailsQry><SearchDateRange/></DomainDetailsQry>", 5)).problems).toEqual([]);
});

test("a padded number is read, and keeps its spelling until it is changed", () => {
  const { document } = decodeRequest(request(update('Term="012"')));
  expect(document.Actions[0]).toMatchObject({ Term: 12 });
  expect(encodeDocument(document)).toContain('Term="012"');
  Object.assign(document.Actions[0]!, { Term: 24 });
  expect(encodeDocument(document)).toContain('Term="24"');
});

test.each([
  [{ Action: "Whois", domainName: "kea.nz" }, /Did you mean DomainName/],
  [{ Action: "Whois", DomainName: "kea.nz", FullResult: "no" }, /true or false/],
  [{ Action: "Whois", DomainName: "kea\0.nz" }, /U\+0000/],
  [{ Action: "DomainUpdate", ActionId: "1", DomainNameFilter: "kea.nz" }, /must be a list/],
  [{ Action: "DomainUpdate", ActionId: "1", DNSSEC: null }, /must be an object/],
  [{ Action: "toString" }, /not an SRS action/],
])("%j has no XML form", (action, message) => {
  expect(() => encodeDocument(documentOf(action))).toThrow(InvalidDocumentError);
  expect(validateDocument(documentOf(action))[0]?.message).toMatch(message);
});

test("a stored reply is read despite its placeholder version, and written as the registry would", () => {
  const error = '<Error ErrorId="X" Severity="err" Hint="Y"><Description><![CDATA[ā & b]]></Description></Error>';
  const xml = `<NZSRSResponse VerMajor="__SRSVERMAJOR__" VerMinor="__SRSVERMINOR__">${error}</NZSRSResponse>`;
  const { document, problems } = decodeResponse(xml);
  expect(problems).toEqual([]);
  expect(encodeDocument(document)).toBe(
    `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE NZSRSResponse SYSTEM "protocol.dtd">\n${xml}\n`,
  );
  expect(() => decodeRequest(xml)).toThrow(/not a request/);
  expect(() => decodeDocument("<epp/>")).toThrow(/root element is epp/);
});

test("a query that filters by ActionId is not a write", () => {
  expect(writeActionNames).toContain("AckMessage");
  expect(writeActionNames).not.toContain("GetMessages");
  expect(writeActionNames).not.toContain("ActionDetailsQry");
});
