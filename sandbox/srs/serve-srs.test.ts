import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "vitest";
import { decodeResponse, readPrivateKey, signDetached } from "@/lib/registry/protocols/srs";
import { test } from "@/testing/sandbox-registrar";
import { needs } from "@/testing/tools";

const formType = "application/x-www-form-urlencoded";
const wrap = (actions: string, root = 'VerMajor="8" VerMinor="0"') => `<NZSRSRequest ${root}>${actions}</NZSRSRequest>`;
const whois = '<Whois DomainName="kea.nz"/>';
const create = (name: string, registrant: string, term = "1") => `
<DomainCreate ActionId="${name}" DomainName="${name}" Term="${term}">
  <RegistrantContact Name="${registrant}" Email="tane@example.com">
    <PostalAddress Address1="1 Example Road" City="Nelson" CountryCode="NZ"/>
    <Phone CountryCode="64" LocalNumber="5550100"/>
  </RegistrantContact>
</DomainCreate>
`;

/** Posts and reads the form with none of our own client's code. */
async function post({ connections: { srs } }, fields, contentType = formType) {
  const options = { method: "POST", ca: readFileSync(srs.certificate), headers: { "Content-Type": contentType } };
  const response = await new Promise((resolve, reject) => {
    request(srs.url.replace("127.0.0.1", "localhost"), { ...options, family: 4 }, resolve)
      .on("error", reject)
      .end(new URLSearchParams(fields).toString());
  });
  const body = await text(response);
  const { r, s } = Object.fromEntries(new URLSearchParams(body));
  return { headers: response.headers, body, r, s, document: decodeResponse(r).document };
}

async function signed({ connections: { srs } }, r: string, account = "registrar") {
  const key = await readPrivateKey(readFileSync(srs.accounts[account].sign));
  return { n: "90", r, s: await signDetached(Buffer.from(r), key) };
}

test("gpg's signatures, posted as sxc and the RIK post them, get replies that gpg verifies", async ({
  sandbox,
  skip,
}) => {
  needs({ skip }, "gpg");
  const home = join(sandbox.folder, "gpg");
  mkdirSync(home, { mode: 0o700 });
  const gpg = (input: string, ...args: string[]) =>
    execFileSync("gpg", ["--homedir", home, "--batch", ...args], { input, encoding: "utf8", stdio: "pipe" });
  const { accounts, verify } = sandbox.connections.srs;
  await sandbox.control("PUT", "/rate-limit", { enabled: true });

  try {
    gpg("", "--import", accounts.registrar.sign, verify);
    const sign = (xml: string, digest: string) => gpg(xml, "--armor", "--detach-sign", "--digest-algo", digest);
    const crlf = (lines: string) => lines.replaceAll("\n", "\r\n");
    const sxc = wrap(create("kea.nz", "T&#257;ne").replace(/\n */g, ""));
    const rikText = `<?xml version="1.0" encoding="UTF-8"?>\n${wrap(create("tui.nz", "Tāne"), 'VerMajor="5" VerMinor="0"')}`;
    const rik = { s: crlf(sign(crlf(rikText), "SHA1")), r: crlf(rikText), n: "90" };

    for (const fields of [{ n: "90", r: sxc, s: sign(sxc, "SHA512") }, rik]) {
      const reply = await post(sandbox, fields);
      expect(reply.document.Response?.[0].Domain?.[0].RegistrantContact?.Name).toBe("Tāne");
      expect(reply.headers["content-type"]).toBe(formType);
      expect(reply.headers["x-resource-consent"]).toMatch(/^RegistrarRequestLimit,0\.[24],15$/);
      expect(reply.body).toMatch(/^r=[^&]+&s=[^&]+$/);
      expect(reply.body).not.toMatch(/%([A-F].|\d[A-F])/);
      expect(reply.r).toContain('<!DOCTYPE NZSRSResponse SYSTEM "protocol.dtd">');
      expect(Number(reply.document.Response?.[0].FeSeq)).toBeGreaterThan(2 ** 53);
      writeFileSync(join(home, "reply.asc"), reply.s);
      expect(gpg(reply.r, "--status-fd", "1", "--verify", join(home, "reply.asc"), "-")).toMatch(/GOODSIG.*Registry/);
    }
    expect((await post(sandbox, { ...rik, r: rikText })).document.Error?.ErrorId).toBe("SIG_INVALID");
  } finally {
    execFileSync("gpgconf", ["--homedir", home, "--kill", "all"]);
  }
});

test("a bad post fails as a whole, and changes nothing", async ({ sandbox, us }) => {
  const write = create("kea.nz", "Tāne");
  const good = await signed(sandbox, wrap(write));
  const sign = (xml: string) => signed(sandbox, xml);
  const unsigned = [
    ["WRONG_MIME_TYPE", good, "text/xml"],
    ["MISSING_POST_PARAMETERS", { n: "90", r: good.r }],
    ["EXTRA_POST_PARAMETERS", { ...good, x: "1" }],
    ["EXTRA_POST_PARAMETERS", [...Object.entries(good), ["n", "91"]]],
  ];
  const refusals = [
    ["UNKNOWN_REGISTRAR", { ...good, n: "92" }],
    ["SIG_INVALID", { ...good, r: `${good.r} ` }],
    ["SIG_INVALID", { ...good, s: "\u0001" }],
    ["SIG_INVALID", await signed(sandbox, good.r, "rival")],
    ["XML_PARSE_ERROR", await sign(good.r.slice(0, -5))],
    ["XML_PARSE_ERROR", await sign(wrap(`${write}<Whois DomainName="kea.nz" Colour="red"/>`))],
    ["XML_PARSE_ERROR", await sign(wrap(`${write}<Whois DomainName="\u0001"/>`))],
    ["XML_PARSE_ERROR", await sign(`<!DOCTYPE a [<!ENTITY b "c">]>${good.r}`)],
    ["VERMAJOR_TOO_HIGH", await sign(wrap(write, 'VerMajor="9" VerMinor="0"'))],
    ["INCORRECT_EFFECTIVE_REGISTRAR", await sign(wrap(write, 'VerMajor="8" VerMinor="0" RegistrarId="91"'))],
    ["INVALID_FIELDSET", await sign(wrap(`${write}<GetMessages QueueMode="1"/>`))],
    ["REQUEST_TOO_LONG", await sign(good.r + " ".repeat(1_000_000))],
    ["REQUEST_TOO_LONG", { ...good, r: " ".repeat(4_000_000) }],
  ];
  for (const refusal of [...unsigned, ...refusals]) {
    const [id, fields, contentType] = refusal;
    const { document, s } = await post(sandbox, fields, contentType);
    expect([document.Error?.ErrorId, s === undefined]).toEqual([id, unsigned.includes(refusal)]);
  }
  expect(await us.names({})).toEqual([]);
});

test("a refused action leaves the others in its document alone", async ({ sandbox }) => {
  const actions = [create("tui.nz", "Tāne", "one"), create("kea.nz", "Tāne"), "<SysParamsQry/>", whois];
  const xml = wrap(actions.join("")).replaceAll("NZSRS", "SRS");
  const { document } = await post(sandbox, await signed(sandbox, xml));
  expect(document.Root).toBe("SRSResponse");
  expect(document.Response).toMatchObject([
    { Error: { ErrorId: "INVALID_FIELD", Hint: "MALFORMED_REQUEST_ERROR", ErrorDetails: ["one", "Term"] } },
    { Rows: 1, TransId: "kea.nz" },
    { Error: { ErrorId: "PERMISSION_DENIED" } },
    { Domain: [{ Status: "Active" }] },
  ]);
});
