import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";
import { actionNames, decodeResponse, toTimestamp } from "@/lib/registry/protocols/srs";
import { openCorpus } from "@/testing/corpus";
import { person, START, test } from "@/testing/sandbox-registrar";
import { needs } from "@/testing/tools";
import { handlers } from "./handlers";

test("every action in the schema has a handler, and a row in the manual", () => {
  expect(Object.keys(handlers).sort()).toEqual(actionNames.toSorted());
  const manual = readFileSync(join(packageRoot(), "docs/reference/srs.md"), "utf8");
  expect(actionNames.filter((name) => !manual.includes(`\n| \`${name}\` `))).toEqual([]);
});

const now = toTimestamp(START);
const months = { BaseMonth: "3", BaseYear: "2027", IncomeMonth: "3", IncomeYear: "2027" };
const job = { ProcessName: "RenewDomains", FirstRunDate: now };
const list = { Resource: "whoisd", List: "deny", AccessControlListEntry: [{ Address: "192.0.2.1" }] };
const SysParam = [{ Name: "Maximum Billing Term", ParamValue: "12" }];
const contacts = { RegistrarPublicContact: person, RegistrarSRSContact: person, DefaultTechnicalContact: person };

/** A well-formed request for each action, and the role that its refusal names. */
const requests = {
  Whois: ["Whois", { DomainName: "kea.nz" }],
  UDAIValidQry: ["Query", { DomainName: "kea.nz", UDAI: "AAAAAAAA" }],
  DomainCreate: ["CreateDomain", { DomainName: "tui.nz", Term: 1, RegistrantContact: person }],
  DomainUpdate: ["UpdateDomain", { DomainNameFilter: ["kea.nz"], Term: 2 }],
  DomainDetailsQry: ["Query"],
  HandleCreate: ["UpdateDomain", { HandleId: "tane", ...person }],
  HandleUpdate: ["UpdateDomain", { HandleId: "tane", ...person }],
  HandleDetailsQry: ["Query"],
  GetMessages: ["Query", { QueueMode: true }],
  AckMessage: ["Query", { OriginatingRegistrarId: "90", TransId: "a" }],
  ResetMsgQ: ["Query"],
  ActionDetailsQry: ["Query", { ActionId: "a" }],
  RegistrarUpdate: ["UpdateRegistrar", { URL: "https://new.example/" }],
  RegistrarDetailsQry: ["Query"],
  RegistrarAccountQry: ["Query"],
  RegistrarCreate: ["Registry", { RegistrarId: "92", Name: "New", AccRef: "92", ...contacts }],
  BillingAmountUpdate: ["Registry", { BillingAmount: { Amount: "0.01" } }],
  BillingAmountQry: ["Registry"],
  DeferredIncomeSummaryQry: ["Registry", months],
  DeferredIncomeDetailQry: ["Registry", months],
  BilledUntilAdjustment: ["Registry", { DomainName: "kea.nz", NewBilledUntilDate: now, AuditText: "Why" }],
  AdjustRegistrarAccount: [
    "Registry",
    {
      ...{ RegistrarId: "90", DomainName: "kea.nz", Months: 1, ActionType: "Credit", AuditText: "Why" },
      ...{ TransactionDate: now, BillPeriodStart: now, BillPeriodEnd: now },
    },
  ],
  SysParamsCreate: ["Registry", { SysParam }],
  SysParamsUpdate: ["Registry", { SysParam }],
  SysParamsQry: ["Registry"],
  RunLogCreate: [
    "Registry",
    { FirstRunDate: now, RunLog: { ProcessName: "Mine", ActionStatus: "Successful", RunLogTimeStamp: now } },
  ],
  RunLogQry: ["Registry"],
  ScheduleCreate: ["Registry", { ...job, Frequency: "1 day" }],
  ScheduleCancel: ["Registry", job],
  ScheduleUpdate: ["Registry", job],
  ScheduleQry: ["Registry"],
  AccessControlListQry: ["QueryACL"],
  AccessControlListAdd: ["UpdateACL", list],
  AccessControlListRemove: ["UpdateACL", list],
  BuildDnsZoneFiles: ["Registry", { RunDate: now }],
  GenerateDomainReport: ["Registry", { RunDate: now }],
};

test("every action is refused to a registrar without its role", async ({ us, registry }) => {
  const setRoles = (...names) =>
    registry.send("RegistrarUpdate", { Roles: { Role: names.map((RoleName) => ({ RoleName })) } }, "90");
  await us.create("kea.nz");
  await setRoles("Registrar", "Connect");
  for (const name of actionNames) {
    const [role, fields] = requests[name];
    await expect(us.send(name, fields), name).rejects.toThrow(new Error(`PERMISSION_DENIED | ${role}`));
  }

  await setRoles("Registrar", "Query");
  await expect(us.names({})).rejects.toThrow("PERMISSION_DENIED | Connect");
});

/** Real requests, in an order that works, each with the real reply to it or to one like it. */
const exchanges = {
  "26-registrar-create": "26-registrar_create_response",
  "29-generate-domain-report": "29-generate-domain-report-response",
  "30-deferred-income-detail-query": "30-deferred-income-detail-query-result",
  "30-deferred-income-summary-qry": "30-deferred-income-summary-qry-response",
  "31-build-dns-zone-files": "31-build-dns-zone-files-response",
  "32-billing-amount-update": "32-billing-amount-update-response",
  "32-billing_amount_qry": "32-billing_amount_qry_response",
  "33-billed-until-adjustment": "33-billed-until-adjustment-response",
  "34-adjust-registrar-account": "34-adjust-registrar-account-response",
  "acl-test-cases/03-add-acl": "acl-test-cases/03-add-acl-response",
  "acl-test-cases/04-remove-acl": "acl-test-cases/04-remove-acl-response",
  "run_logs/create_request": "run_logs/create_response",
  "run_logs/query_request": "run_logs/query_response",
  "schedule/create_request": "schedule/create_response",
  "schedule/update_request": "schedule/update_response",
  "schedule/query_request": "schedule/query_response",
  "schedule/cancel_request": "schedule/cancel_response",
  "sys_params/create_request": "sys_params/create_response",
  "sys_params/update_request": "sys_params/update_response",
  "sys_params/query_request": "sys_params/query_response",
};

/** The path of every element and attribute. */
function shapeOf(value, path = ""): string[] {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => shapeOf(item, path)))].sort();
  if (typeof value !== "object") return [path];
  return Object.entries(value)
    .flatMap(([name, inner]) => shapeOf(inner, `${path}/${name}`))
    .sort();
}

test("the registry's real requests get replies of the real shape, valid under the DTD", async ({
  us,
  registry,
  sandbox,
  clock,
  skip,
  task,
}) => {
  needs({ skip }, "xmllint");
  const corpus = openCorpus({ skip, task });
  const read = (name: string) => corpus.text(`srs/XML-SRS/${name}.xml`);
  clock.now = new Date("2013-12-02T17:00:00+13:00");
  const full = {
    ...person,
    Fax: person.Phone,
    PostalAddress: { ...person.PostalAddress, Address2: "A", Province: "B" },
  };
  const NameServers = { Server: [{ FQDN: "ns.example.net" }] };
  await us.create("kea.nz");
  const fields = { RegistrantContact: full, TechnicalContact: full, RegistrantRef: "C-1", NameServers };
  await registry.send("DomainCreate", { DomainName: "registrytest21-1.co.nz", Term: 1, ...fields }, "91");
  for (const first of ["2013-12-02T17:00:00+13:00", "2013-12-06T09:01:01+13:00", "2014-06-03T09:21:25+12:00"]) {
    const FirstRunDate = toTimestamp(new Date(first));
    await registry.send("ScheduleCreate", { ProcessName: "BuildDnsZoneFiles", Frequency: "1 hour", FirstRunDate });
  }

  const replies: string[] = [];
  const shapes = { ours: {}, real: {} };
  async function compare(xml: string, realReply: string) {
    const { exchange } = await registry.client.sendXml(xml, { validate: false });
    const { document, problems } = decodeResponse(exchange.reply.xml);
    expect(problems, realReply).toEqual([]);
    // The draft has a cancellation's id, which the real registry left out.
    shapes.ours[realReply] = shapeOf(document.Response![0]).filter((path) => path !== "/Schedule/CancelActionId");
    shapes.real[realReply] = shapeOf(decodeResponse(read(realReply)).document.Response![0]);
    if (!/^(29|31)/.test(realReply)) replies.push(exchange.reply.xml);
  }
  for (const [request, reply] of Object.entries(exchanges)) {
    // They were written for other accounts and a test zone, and some reuse an id.
    const xml = read(request)
      .replace(/RegistrarId="(100|50)"/g, `RegistrarId="${request.startsWith("33") ? 91 : 90}"`)
      .replace(/\.te\b/g, ".nz")
      .replace(/ActionId="[^"]*"/, `ActionId="${request}"`)
      .replace(/Month="10"/g, 'Month="12"')
      .replace(/Year="2010"/g, 'Year="2013"');
    await compare(xml, reply);
  }
  const listQuery = '<AccessControlListQry Type="ip" FullResult="1"/>';
  await compare(`<NZSRSRequest VerMajor="8" VerMinor="0">${listQuery}</NZSRSRequest>`, "05-acl-whois-rs");
  expect(shapes.ours).toEqual(shapes.real);

  // Each reply names protocol.dtd, so xmllint finds it beside them.
  writeFileSync(join(sandbox.folder, "protocol.dtd"), corpus.bytes("srs/protocol-8.0.dtd"));
  const lint = (input: string) => {
    const options = { input, cwd: sandbox.folder, encoding: "utf8" } as const;
    const { status, stderr } = spawnSync("xmllint", ["--noout", "--nonet", "--valid", "-"], options);
    return status === 0 ? "valid" : stderr;
  };
  expect(replies.map(lint)).toEqual(replies.map(() => "valid"));

  // The registry's own business stays out of the queue of a registrar that it acts for.
  expect((await us.news()).map(({ Action }) => Action)).toEqual([]);
});
