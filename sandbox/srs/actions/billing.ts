import { centsToDollars, dollarsToCents, fromTimestamp, toTimestamp } from "@/lib/registry/protocols/srs";
import type * as srs from "@/lib/registry/protocols/srs";
import { adjustAccount } from "@/sandbox/engine/billing/adjust-account";
import { adjustExpiry } from "@/sandbox/engine/billing/adjust-expiry";
import { findEarningCharges, type IncomeMonths, sumDeferredIncome } from "@/sandbox/engine/billing/deferred-income";
import { findCharges } from "@/sandbox/engine/billing/find-charges";
import { listPrices, setPrice } from "@/sandbox/engine/billing/prices";
import type { Charge } from "@/sandbox/engine/model";
import { invalidField } from "@/sandbox/engine/refusal";
import type { Transaction } from "@/sandbox/engine/transaction";
import { type Handler, type Payload, readRegistrarId } from "@/sandbox/srs/handler";
import { readRange, writeDate } from "@/sandbox/srs/wire/dates";
import { writeOutcome } from "@/sandbox/srs/wire/domains";
import { readPaging, writePaging } from "@/sandbox/srs/wire/paging";

export const registrarAccountQry: Handler<"RegistrarAccountQry"> = async (tx, { registrar }, action) => {
  const filter = {
    domainName: action.DomainName,
    registrantRef: action.RegistrantRef,
    invoiceId: action.InvoiceId,
    confirmed: action.TransStatus && action.TransStatus === "Confirmed",
    charged: readRange(action.TransDateRange),
    invoiced: readRange(action.InvoiceDateRange),
  };
  const page = await findCharges(tx, registrar, filter, readPaging(action));
  return { ...writePaging(page), BillingTrans: page.rows.map((charge) => writeCharge(charge, tx.now)) };
};

export const adjustRegistrarAccount: Handler<"AdjustRegistrarAccount"> = async (tx, _actor, action) => {
  const charge = await adjustAccount(tx, {
    registrarId: readRegistrarId(action.RegistrarId, "RegistrarId"),
    name: action.DomainName,
    kind: action.ActionType === "Credit" ? "credit" : "debit",
    months: action.Months,
    at: fromTimestamp(action.TransactionDate),
    periodStart: fromTimestamp(action.BillPeriodStart),
    periodEnd: fromTimestamp(action.BillPeriodEnd),
    text: action.AuditText,
  });
  return { BillingTrans: [writeCharge(charge, tx.now)] };
};

export const billedUntilAdjustment: Handler<"BilledUntilAdjustment"> = async (tx, actor, action) => {
  const outcome = await adjustExpiry(tx, actor, action.DomainName, fromTimestamp(action.NewBilledUntilDate));
  return { Domain: [writeOutcome(tx, outcome)] };
};

export const billingAmountQry: Handler<"BillingAmountQry"> = (tx) => writePrices(tx);

/** With no date, it applies at once. */
export const billingAmountUpdate: Handler<"BillingAmountUpdate"> = async (tx, _actor, { BillingAmount }) => {
  const { Amount, EffectiveDate } = BillingAmount;
  await setPrice(tx, dollarsToCents(Amount), EffectiveDate ? fromTimestamp(EffectiveDate) : tx.now);
  return writePrices(tx);
};

export const deferredIncomeSummaryQry: Handler<"DeferredIncomeSummaryQry"> = async (tx, { registrar }, action) => {
  const { BaseMonth, BaseYear, IncomeMonth, IncomeYear } = action;
  const sums = await sumDeferredIncome(tx, registrar, readMonths(action));
  return {
    DeferredRegistrarIncome: sums.map(({ registrarId, cents, count }) => ({
      ...{ BaseMonth, BaseYear, IncomeMonth, IncomeYear },
      ...{ RegistrarId: String(registrarId), BilledAmount: centsToDollars(cents), BilledCount: count },
    })),
  };
};

export const deferredIncomeDetailQry: Handler<"DeferredIncomeDetailQry"> = async (tx, { registrar }, action) => {
  const charges = await findEarningCharges(tx, registrar, readMonths(action));
  return { BillingTrans: charges.map((charge) => writeCharge(charge, tx.now)) };
};

function readMonths(action: srs.Action<"DeferredIncomeSummaryQry" | "DeferredIncomeDetailQry">): IncomeMonths {
  const read = (field: `${"Base" | "Income"}${"Month" | "Year"}`): number => {
    const pattern = field.endsWith("Year") ? /^\d{4}$/ : /^(0?[1-9]|1[0-2])$/;
    if (!pattern.test(action[field])) throw invalidField(action[field], field);
    return Number(action[field]);
  };
  return { base: read("BaseYear") * 12 + read("BaseMonth"), income: read("IncomeYear") * 12 + read("IncomeMonth") };
}

async function writePrices(tx: Transaction): Promise<Payload> {
  const prices = await listPrices(tx);
  return {
    BillingAmount: prices.map(({ cents, effectiveAt }) => ({
      Amount: centsToDollars(cents),
      EffectiveDate: writeDate(effectiveAt),
    })),
  };
}

function writeCharge(charge: Charge, now: Date): srs.BillingTrans {
  return {
    RegistrarId: String(charge.registrarId),
    Type: { create: "Create", renew: "Renew", credit: "Credit", debit: "Debit" }[charge.kind],
    TransStatus: charge.confirmsAt <= now ? "Confirmed" : "PendingConfirmation",
    DomainName: charge.domainName,
    RegistrantRef: charge.registrantRef ?? undefined,
    BillingTerm: charge.months,
    InvoiceId: charge.invoiceId ?? undefined,
    Amount: centsToDollars(charge.cents),
    InvoiceDate: writeDate(charge.invoicedAt),
    TransDate: toTimestamp(charge.chargedAt),
    BillPeriodStart: toTimestamp(charge.periodStart),
    BillPeriodEnd: toTimestamp(charge.periodEnd),
  };
}
