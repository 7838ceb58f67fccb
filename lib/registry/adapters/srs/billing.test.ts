import { expect, onTestFinished } from "vitest";
import { type Action, decodeRequest, decodeResponse, SrsClient } from "@/lib/registry/protocols/srs";
import { type Corpus, openCorpus } from "@/testing/corpus";
import { test } from "@/testing/sandbox-registrar";
import { attributeIn, registrar, registry, replyXml, responseXml, signed, startPeer, tls } from "@/testing/srs-peer";
import { readAccountLine, srsBilling } from "./billing";

const real = (corpus: Corpus, file: string) => corpus.text(`srs/XML-SRS/${file}`);
const linesOf = (corpus: Corpus, file: string) =>
  decodeResponse(real(corpus, file)).document.Response![0]!.BillingTrans!.map(readAccountLine);

test("the real account and adjustment replies give the right cents and dates", ({ skip, task }) => {
  const corpus = openCorpus({ skip, task });
  const common = { domainName: "transfer-test1.co.te", cents: 150, termMonths: 1, pending: true, invoiceId: null };
  const [december, january] = [new Date("2013-12-02T22:28:10Z"), new Date("2014-01-02T22:28:10Z")];
  expect(linesOf(corpus, "28-registrar_account_qry_response.xml")).toMatchObject([
    {
      ...common,
      kind: "renewal",
      at: new Date("2014-01-07T22:28:11Z"),
      periodStart: january,
      periodEnd: new Date("2014-02-02T22:28:10Z"),
    },
    { ...common, kind: "registration", at: december, periodStart: december, periodEnd: january },
  ]);
  const at = new Date("2013-12-04T01:15:56Z");
  expect(linesOf(corpus, "34-adjust-registrar-account-response.xml")).toMatchObject([
    {
      domainName: "wr61692.co.te",
      kind: "credit",
      cents: -150,
      termMonths: -1,
      at,
      periodEnd: new Date("2014-01-04T01:15:56Z"),
    },
  ]);
});

test("the sandbox answers the real adjustment as the registry did, and only for the registry", async ({
  registry,
  us,
  skip,
  task,
}) => {
  const corpus = openCorpus({ skip, task });
  const [given] = decodeRequest(real(corpus, "34-adjust-registrar-account.xml")).document.Actions;
  const action = { ...(given as Action<"AdjustRegistrarAccount">), DomainName: "kea.nz", RegistrarId: "90" };
  const [expected] = linesOf(corpus, "34-adjust-registrar-account-response.xml");
  await expect(us.send("AdjustRegistrarAccount", action)).rejects.toThrow("PERMISSION_DENIED");
  await expect(registry.send("AdjustRegistrarAccount", { ...action, ActionId: "a", Months: 0 })).rejects.toThrow(
    "INVALID_FIELD",
  );
  const { BillingTrans } = await registry.send("AdjustRegistrarAccount", action);
  expect(BillingTrans.map(readAccountLine)).toEqual([{ ...expected, domainName: "kea.nz" }]);
  expect(await us.charges()).toEqual(BillingTrans);
});

/** A registry that counts three lines, and gives these pages in turn. */
async function readFrom(pages: string[][]) {
  const date = 'Year="2027" Month="3" Day="10" Hour="12" Minute="00"';
  const line = (name: string) =>
    `<BillingTrans Amount="1.50" BillingTerm="1" DomainName="${name}" RegistrarId="90" TransStatus="Confirmed" Type="Renew">` +
    `<TransDate ${date}/><BillPeriodStart ${date}/><BillPeriodEnd ${date}/></BillingTrans>`;
  let turn = 0;
  const { url } = await startPeer(({ xml }) => {
    const isCount = attributeIn(xml, "CountResults") === "1";
    const content = isCount ? "" : pages[turn++ % pages.length]!.map(line).join("");
    const attributes = isCount ? 'Count="3"' : `MoreRowsAvailable="${attributeIn(xml, "SkipResults") ? 0 : 1}"`;
    return signed(replyXml(responseXml("RegistrarAccountQry", attributeIn(xml, "QryId"), content, attributes)));
  });
  const keys = { signingKey: registrar.key, registryKeys: registry.keys, certificate: tls.cert };
  const client = new SrsClient({ url, registrarId: 90, ...keys });
  onTestFinished(() => client.close());
  const lines = await srsBilling(client).readAccountLines({ from: new Date("2027-03-01"), to: new Date("2027-04-01") });
  return lines.map(({ domainName }) => domainName);
}

test("pages that skip or repeat a row are read again, and never believed", async () => {
  const whole = [["a.nz", "b.nz"], ["c.nz"]];
  expect(await readFrom([["a.nz", "b.nz"], ["b.nz"], ...whole, ...whole])).toEqual(["a.nz", "b.nz", "c.nz"]);
  expect(await readFrom([["a.nz", "b.nz"], [], ...whole, ...whole])).toEqual(["a.nz", "b.nz", "c.nz"]);
  await expect(readFrom([["a.nz"], ["c.nz"]])).rejects.toThrow("did not match its own count");
});
