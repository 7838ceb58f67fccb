import { zoneOf } from "@/sandbox/engine/domains/names";
import { loadDomains, nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { purgeUnusedHosts } from "@/sandbox/engine/hosts/links";
import { postNotice } from "@/sandbox/engine/messages/notices";
import type { Domain, Protocol } from "@/sandbox/engine/model";
import { rulesOf } from "@/sandbox/engine/policies/rules";
import { REGISTRY_ID } from "@/sandbox/engine/registrars/store";
import { type Scope, scopeTo } from "@/sandbox/engine/scope";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { enterRedemption, purgeDomain } from "./delete-domain";
import { catchUp } from "./extend-domain";
import { endTransfer } from "./move-domain";
import { isMoving } from "./standing";

/** Settles one domain, since that can change others, or with none due purges the unused hosts. */
export async function settleNext(tx: Transaction): Promise<void> {
  const [due] = await loadDomains(tx, "settles_at <= $1", [tx.now], 1);
  if (due) {
    const audit = { registrarId: REGISTRY_ID, actionId: `Settle-${due.name}` };
    return settle(scopeTo(tx, zoneOf(tx, due.name).protocol), nextVersion(tx, due, audit));
  }
  const sql = "SELECT DISTINCT protocol FROM objects WHERE purge_at <= $1";
  for (const { protocol } of await query<{ protocol: Protocol }>(tx, sql, [tx.now])) {
    await purgeUnusedHosts(scopeTo(tx, protocol));
  }
}

async function settle(tx: Scope, domain: Domain): Promise<void> {
  const { name, registrarId, transfer } = domain;
  if (domain.cancelledAt) {
    await purgeDomain(tx, domain);
    await postNotice(tx, registrarId, `Domain ${name} has been deleted.`);
  } else if (transfer && isMoving(domain) && new Date(transfer.actedAt) <= tx.now) {
    await endTransfer(tx, { ...domain, transfer }, "approved-by-registry");
  } else if (rulesOf(tx, name).renewsAtExpiry) {
    await saveDomains(tx, [{ domain: await catchUp(tx, domain, "autoRenew") }]);
  } else if (isMoving(domain)) {
    await saveDomains(tx, [{ domain }]);
  } else {
    await enterRedemption(tx, domain);
    await postNotice(tx, registrarId, `Domain ${name} has expired, and is in its redemption period.`);
  }
}
