import { dateRange, dollars, pagedQuery, query, timestamp, write } from "./common";
import { count, element, integer, oneOf, required, string, text } from "./fields";

const transStatus = oneOf(["PendingConfirmation", "Confirmed"]);
const period = { BillPeriodStart: required(timestamp), BillPeriodEnd: required(timestamp) };
const incomeMonths = {
  BaseMonth: required(string),
  BaseYear: required(string),
  IncomeMonth: required(string),
  IncomeYear: required(string),
};

export const billingTrans = element({
  RegistrarId: required(string),
  Type: required(string),
  TransStatus: required(transStatus),
  DomainName: required(string),
  RegistrantRef: string,
  BillingTerm: required(integer),
  InvoiceId: string,
  Amount: required(dollars),
  InvoiceDate: timestamp,
  TransDate: required(timestamp),
  ...period,
});

export const billingAmount = element({ Amount: required(dollars), EffectiveDate: timestamp });

export const deferredRegistrarIncome = element({
  ...incomeMonths,
  RegistrarId: required(string),
  BilledAmount: required(dollars),
  BilledCount: required(integer),
});

export const billingActions = {
  RegistrarAccountQry: element({
    ...pagedQuery,
    RegistrantRef: string,
    DomainName: string,
    InvoiceId: string,
    TransStatus: transStatus,
    TransDateRange: dateRange,
    InvoiceDateRange: dateRange,
  }),
  BillingAmountUpdate: element({ ...write, BillingAmount: required(billingAmount) }),
  BillingAmountQry: element(query),
  DeferredIncomeSummaryQry: element({ ...query, ...incomeMonths }),
  DeferredIncomeDetailQry: element({ ...query, ...incomeMonths }),
  BilledUntilAdjustment: element({
    ...write,
    DomainName: required(string),
    NewBilledUntilDate: required(timestamp),
    AuditText: required(text),
  }),
  AdjustRegistrarAccount: element({
    ...write,
    RegistrarId: required(string),
    DomainName: required(string),
    Months: required(count),
    ActionType: required(oneOf(["Credit", "Debit"])),
    TransactionDate: required(timestamp),
    ...period,
    AuditText: required(text),
  }),
};
