// Never run: the compiler is the test, which is why this is not a *.test.ts file.
import type { Action, ActionResult, BillingTrans, Domain, SrsClient } from "..";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

declare const client: SrsClient;
declare const mixed: Action[];

export async function aRequestDecidesItsReply(): Promise<void> {
  const whois = await client.send({ Action: "Whois", DomainName: "kea.nz" });
  // @ts-expect-error A refusal has no domain, so `ok` must be checked first.
  void whois.response.Domain[0];
  if (whois.ok) {
    const [domain] = whois.response.Domain;
    void (true satisfies Same<typeof domain, Domain>);
    void domain;
    // @ts-expect-error A Whois has no billing.
    void whois.response.BillingTrans;
  }

  const prepared = await client.prepare([
    { Action: "UDAIValidQry", DomainName: "kea.nz", UDAI: "x" },
    { Action: "DomainUpdate", ActionId: "1", DomainNameFilter: ["kea.nz"] },
  ]);
  const { results } = await client.post(prepared);
  void (true satisfies Same<typeof results, [ActionResult<"UDAIValidQry">, ActionResult<"DomainUpdate">]>);
  if (results[0].ok) void (results[0].response.UDAIValid.Valid satisfies boolean);
  void ((await client.batch(mixed)) satisfies ActionResult[]);

  for await (const page of client.pages({ Action: "RegistrarAccountQry" }))
    void (page.BillingTrans satisfies BillingTrans[]);

  // @ts-expect-error A Whois has no pages.
  client.pages({ Action: "Whois", DomainName: "kea.nz" });
  // @ts-expect-error A write needs its ActionId.
  await client.send({ Action: "ResetMsgQ" });
  // @ts-expect-error A misspelt field is not ignored.
  await client.send({ Action: "Whois", DomainName: "kea.nz", FullResults: false });
}
