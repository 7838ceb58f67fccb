import { z } from "zod";
import type { ActionOf } from "@/lib/bulk/actions/bulk-action";
import { Problem } from "@/lib/platform/problem";
import { isUnregistered } from "@/lib/portfolio/domains/check-names";
import { planRegistration } from "@/lib/portfolio/domains/register-domain";
import { requirePrivacyOption } from "@/lib/portfolio/domains/require-domain";
import { contactChoices } from "@/lib/portfolio/handles/assign-contacts";
import { nameServerWarnings } from "@/lib/registry/names/inferred-rules";
import { storedNameServers } from "@/lib/registry/stored";
import { nameServersFor } from "./fit-name-servers";
import { checkNewcomers } from "./newcomers";
import { premiumRefusal, type Task, termPrices } from "./task";

const storedFound = z.object({
  nameServers: storedNameServers,
});
type Found = z.output<typeof storedFound>;

export const registering: Task<ActionOf<"register">> = {
  async check(checking) {
    const priceOf = await termPrices(checking, (row) => row.customerId ?? checking.action.customerId);
    const standingOf = await checkNewcomers(checking);
    return (row) => {
      const { status, reason, premium, customerId } = standingOf(row);
      if (status === "invalid") throw new Problem(reason ?? "The registry does not allow this name.");
      if (!isUnregistered({ status })) throw new Problem("It is already registered, with another registrar.");
      if (premium) throw premiumRefusal();
      if (checking.action.privacy) requirePrivacyOption(row.policy);
      const found: Found = { nameServers: nameServersFor(checking.action.nameServers, row) };
      const cautions = [reason, ...nameServerWarnings(found.nameServers, row.policy)];
      return { cents: priceOf(row).totalCents, customerId, found, cautions };
    };
  },

  plan(draft, { action: { termMonths, privacy }, row, previewedAt, note }) {
    const { name, customerId, cents } = row;
    if (!customerId || cents === null) throw new Error(`${name} was never previewed`);
    const { nameServers } = storedFound.parse(row.found);
    const details = { contacts: contactChoices.parse({}), privacy, nameServers, dsRecords: [] };
    const input = { name, customerId, termMonths, quotedCents: cents, ...details };
    return planRegistration({ ...draft, now: previewedAt }, input, note);
  },
};
