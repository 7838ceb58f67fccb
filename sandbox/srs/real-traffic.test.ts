import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { decodeRequest, DocumentError } from "@/lib/registry/protocols/srs";
import { openCorpus } from "@/testing/corpus";
import { everyField, person, test } from "@/testing/sandbox-registrar";
import { needs } from "@/testing/tools";

/** In the order they are replayed, so later ones see what earlier ones made. */
const answers: Record<string, string> = {
  "01-whois": "rincewind.org.nz Available",
  "08-DomainCreate-Real": "wotcha.geek.nz Active",
  "01-Whois-Real": "wotcha.geek.nz Active",
  "08-DomainCreate-DNSSEC": "dnssec-1-key.co.nz Active",
  "08-domaincreate": "example.org.nz Active",
  "10-domainupdate": "example.org.nz Active",
  "10-domainupdate-empty-elements": "0 rows",
  // It is 08-domaincreate again, with its attributes in another order, so it gets the first answer.
  "11-DomainUpdateResponse": "example.org.nz Active",
  "12-DomainDetailsQry-Empty": "3 rows",
  "12-DomainDetailsQry-Simple": "3 rows",
  "12-DomainDetailsQry-Filters": "0 rows",
  "12-DomainDetailsQry-Moderate": "0 rows",
  "12-DomainDetailsQry-Real": "0 rows",
  "12-DomainDetailsQry-Real2": "0 rows",
  "12-DomainDetailsQry-defaultcontacts-filter": "dnssec-1-key.co.nz",
  "12-DomainDetailsQry-registered-date-range": "INVALID_FIELD",
  "13-UDAIValidQry": "valid: false",
  "16-HandleCreate-filled": "1 rows",
  "16-HandleCreate-minimal": "ACTION_ID_ALREADY_USED",
  "15-HandleDetailsQry-empty": "1 rows",
  "15-HandleDetailsQry-changed": "0 rows",
  "15-HandleDetailsQry-contactfilter": "0 rows",
  "15-HandleDetailsQry-daterange": "0 rows",
  "15-HandleDetailsQry-filter": "0 rows",
  "17-HandleUpdate-filled": "DELETE_FLAG_WITH_OTHER_FIELDS",
  "17-HandleUpdate-minimal": "MISSING_MANDATORY_FIELD",
  "20-GetMessages-classic": "NO_MESSAGE_FILTER_VALUES",
  "21-GetMessages-queuemode": "3 rows",
  "21-GetMessages-full-request": "0 rows",
  "21-GetMessages-trans-date-range": "0 rows",
  // It predates the attribute OriginatingRegistrarId, which the DTD demands.
  "22-ackmessages": "XML_PARSE_ERROR",
  "27-reset_msg_q": "0 rows",
  "28-registrar_account_qry": "0 rows",
  "35-action-details-qry": "0 rows",
  "06-epplogin": "1 rows, PERMISSION_DENIED, PERMISSION_DENIED",
};

function summarise({ Error, Domain, UDAIValid, Rows }) {
  if (Error) return Error.ErrorId;
  if (UDAIValid) return `valid: ${UDAIValid.Valid}`;
  return Domain?.length === 1 ? `${Domain[0].DomainName} ${Domain[0].Status ?? ""}`.trim() : `${Rows} rows`;
}

test("every real request gets a sensible answer", async ({ us, skip, task }) => {
  const corpus = openCorpus({ skip, task });
  const read = (name: string) => corpus.text(`srs/XML-SRS/${name}.xml`);
  const requests = corpus
    .documents("srs/XML-SRS")
    .map((file) => file.slice("srs/XML-SRS/".length, -".xml".length))
    .filter((name) => read(name).includes("<NZSRSRequest"));
  const registryOnly = requests.filter((name) => !(name in answers));
  expect(registryOnly.length).toBeGreaterThan(20);
  const denials = (name: string) =>
    decodeRequest(read(name))
      .document.Actions.map(() => "PERMISSION_DENIED")
      .join(", ");
  const expected = { ...answers, ...Object.fromEntries(registryOnly.map((name) => [name, denials(name)])) };

  const got = {};
  for (const name of Object.keys(expected)) {
    // They were written for other accounts, some on a test zone, and those that change things reuse ids.
    let xml = read(name)
      .replace(/\b(Recipient)?RegistrarId="\d{2,}"/g, '$1RegistrarId="90"')
      .replace(/(<NZSRSRequest[^>]*) RegistrarId="1"/, "$1")
      .replace(/\.te\b/g, ".nz");
    if (name.startsWith("17-") || registryOnly.includes(name))
      xml = xml.replace(/ActionId="[^"]*"/, `ActionId="${name}"`);
    got[name] = await us.client.sendXml(xml, { validate: false }).then(
      ({ results }) => results.map(({ response }) => summarise(response)).join(", "),
      (error) => (error instanceof DocumentError ? error.error.ErrorId : Promise.reject(error)),
    );
  }
  expect(got).toEqual(expected);
});

test("every kind of reply is valid under the real DTD", async ({ us, registry, sandbox, skip, task }) => {
  needs({ skip }, "xmllint");
  const corpus = openCorpus({ skip, task });
  const replies: string[] = [];
  const ask = async (actions, client = us.client) => {
    const withIds = actions.map((action, n) =>
      /Create|Update|Ack|Reset/.test(action.Action) ? { ActionId: `${replies.length}-${n}`, ...action } : action,
    );
    const { results, exchange } = await client.post(await client.prepare(withIds));
    replies.push(exchange.reply.xml);
    return results.map((result) => (result.ok ? "ok" : result.error.ErrorId));
  };
  const succeed = async (...actions) => expect(await ask(actions)).toEqual(actions.map(() => "ok"));
  const name = "xn--kwhai-g9a.nz";
  const tane = { HandleId: "tane", ...person, Privacy: true, Fax: person.Phone };
  const create = { Action: "DomainCreate", Term: 1, RegistrantContact: { HandleId: "tane" }, AuditText: "]]> & <" };

  await succeed(
    { Action: "HandleCreate", ...tane },
    {
      ...create,
      DomainName: name,
      DomainNameUnicode: "kōwhai.nz",
      RegistrantRef: "C-1",
      NameServers: { Server: [{ FQDN: `ns1.${name}`, IP4Addr: "192.0.2.53", IP6Addr: "2001:db8::53" }] },
      DNSSEC: { DS: [{ KeyTag: 1, Algorithm: 13, DigestType: 1, Digest: "AB".repeat(20) }] },
    },
    ...["kea.nz", "tui.nz", "moa.nz"].map((DomainName) => ({ ...create, DomainName })),
  );
  await succeed(
    { Action: "HandleUpdate", ...tane, Name: "Mere" },
    { Action: "HandleCreate", ...person, HandleId: "spare" },
    { Action: "HandleUpdate", HandleId: "spare", Delete: true },
    { Action: "DomainUpdate", DomainNameFilter: ["kea.nz"], Term: 0, FullResult: false },
    { Action: "DomainUpdate", DomainNameFilter: ["moa.nz"], Cancel: true },
    { Action: "DomainUpdate", DomainNameFilter: ["none.nz"], Cancel: true },
    { Action: "RegistrarUpdate", URL: "https://new.example/" },
  );
  expect(await ask([{ ...create, DomainName: "kea.nz" }])).toEqual(["DOMAIN_ALREADY_EXISTS"]);
  expect(await ask([{ Action: "SysParamsQry" }], registry.client)).toEqual(["ok"]);
  await sandbox.advance(125);
  await sandbox.control("POST", "/rival/take", { name: "tui.nz" });
  await registry.update(name, { Lock: true, ActionId: "lock" });
  await succeed(
    ...[name, "tui.nz", "moa.nz", "co.nz"].map((DomainName) => ({ Action: "Whois", DomainName })),
    { Action: "UDAIValidQry", DomainName: name, UDAI: "AAAAAAAA" },
    { Action: "DomainDetailsQry", ShowHistory: true, FieldList: everyField },
    { Action: "DomainDetailsQry", CountResults: true },
    { Action: "HandleDetailsQry", SearchDateRange: {}, MaxResults: 1 },
    { Action: "RegistrarAccountQry" },
    { Action: "RegistrarDetailsQry" },
    { Action: "RegistrarDetailsQry", ResultDateRange: {} },
    { Action: "ActionDetailsQry", ActionId: "0-0" },
    { Action: "ActionDetailsQry", ActionId: "never" },
    { Action: "AckMessage", OriginatingRegistrarId: "1", TransId: "lock" },
  );
  await succeed({ Action: "GetMessages", QueueMode: true });
  await succeed({ Action: "ResetMsgQ" });
  await succeed({ Action: "GetMessages", TransDateRange: {} });
  await sandbox.control("PUT", "/faults", { down: true });
  replies.push((await us.whois(name).catch((error) => error)).exchange.reply.xml);
  expect(replies.join()).toMatch(/ReleaseDomains.*DomainTransfer.*SYSTEM_OFFLINE/s);

  // Each reply names protocol.dtd, so xmllint finds it beside them.
  writeFileSync(join(sandbox.folder, "protocol.dtd"), corpus.bytes("srs/protocol-8.0.dtd"));
  const lint = (input: string) => {
    const options = { input, cwd: sandbox.folder, encoding: "utf8" } as const;
    const { status, stderr } = spawnSync("xmllint", ["--noout", "--nonet", "--valid", "-"], options);
    return status === 0 ? "valid" : stderr;
  };
  expect(replies.map(lint)).toEqual(replies.map(() => "valid"));
  expect(lint(replies[0].replace("FeId=", "Fe="))).toContain("validity error");
});
