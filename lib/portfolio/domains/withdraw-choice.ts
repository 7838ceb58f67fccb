// A write that carries out a choice at expiry would only be queued again while that choice stands. So withdrawing it
// undoes the choice where that is safe, and otherwise, as when it is refused, staff are told that it will come back.
import { type Domain, type Operation, toJson, type Transaction } from "@/lib/platform/database";
import type { Fault } from "@/lib/registry/model";
import { describeTerm } from "@/lib/registry/names/terms";
import { domainNameOf, type OperationKind, type Settling } from "@/lib/registry/operations/journal";
import { storedForChoice } from "./precheck-domain";
import { type Choice, saveChoice, wantedTerm } from "./save-choice";

export interface Aftermath {
  domain: Domain;
  /** What Rehita will go on to do, as the choice stands. */
  again: string;
  /** What a withdrawal puts the choice back to, and what else that brings. */
  undo?: { choice: Choice; also?: string };
}

type Foresee = (
  db: Transaction,
  operation: Operation,
  domain: Domain,
) => Promise<Omit<Aftermath, "domain"> | undefined>;

async function aftermathOf(db: Transaction, operation: Operation, foresee: Foresee): Promise<Aftermath | undefined> {
  const domain = await db.domain.findUnique({ where: { name: domainNameOf(operation) } });
  const aftermath = domain?.status === "active" && (await foresee(db, operation, domain));
  return domain && aftermath ? { ...aftermath, domain } : undefined;
}

async function addAdvice({ tx, operation }: Settling<unknown>, fault: Fault, words: string): Promise<void> {
  const advice = [fault.advice, words].filter(Boolean).join(" ");
  const data = { fault: toJson({ ...fault, advice }) };
  await tx.operation.update({ where: { id: operation.id }, data, select: { id: true } });
}

function describeUndoing({ unicodeName }: Domain, { choice, also }: NonNullable<Aftermath["undo"]>): string {
  const months = wantedTerm(choice);
  const fate = months === 0 ? "being cancelled" : `renewing for ${describeTerm(months)}`;
  return `${unicodeName} goes back to ${fate} at expiry${also ? `, and ${also}` : ""}. Tell the customer if they chose otherwise.`;
}

/** The two sides of an operation's kind that must agree: what its Withdraw dialog says, and what is then done. */
export function followingChoice(foresee: Foresee): Required<Pick<OperationKind<object>, "ifWithdrawn" | "refused">> {
  return {
    async ifWithdrawn(db, operation) {
      const aftermath = await aftermathOf(db, operation, foresee);
      return aftermath?.undo ? describeUndoing(aftermath.domain, aftermath.undo) : aftermath?.again;
    },
    async refused(settling, fault) {
      const aftermath = await aftermathOf(settling.tx, settling.operation, foresee);
      if (!aftermath) return;
      const { domain, again, undo } = aftermath;
      if (!undo || fault.id !== "WITHDRAWN") return addAdvice(settling, fault, again);
      await saveChoice(
        settling,
        domain,
        undo.choice,
        `Undid a choice at expiry for ${domain.unicodeName}. ${fault.message}`,
      );
      await addAdvice(settling, fault, describeUndoing(domain, undo));
    },
  };
}

const isFor = ({ input }: Operation, domain: Domain): boolean =>
  storedForChoice.parse(input).forChoice === domain.atExpiry;

export const cancellationForChoice = followingChoice(async (_db, operation, domain) => {
  if (domain.atExpiry !== "cancel") return undefined;
  const stands = `${domain.unicodeName} is still set to cancel at expiry`;
  if (!isFor(operation, domain)) return { again: `${stands}.` };
  const choice: Choice = { atExpiry: "renew", renewalTermMonths: domain.renewalTermMonths };
  return {
    again: `${stands}, so Rehita will try again each day.`,
    undo: { choice, also: "its customer is charged for the registry’s renewal" },
  };
});

/** To undo this choice would be to let the name go, which nobody has asked for. */
export const renewalForChoice = followingChoice(async (_db, operation, domain) => {
  if (!isFor(operation, domain)) return undefined;
  return {
    again: `${domain.unicodeName} is still set to renew at expiry, so it will be renewed and charged all the same. To stop that, change what happens at expiry.`,
  };
});
