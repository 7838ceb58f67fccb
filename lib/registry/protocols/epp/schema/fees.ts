import { period } from "./common";
import { type Flat, group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

// Amounts stay decimal text, so that nothing is rounded.
const digits = String.raw`(\d{1,18}(\.\d{0,6})?|\.\d{1,6})`;
const amount = v.pattern(new RegExp(`^[+-]?${digits}$`), "a decimal amount like 22.00");
const charge = v.pattern(new RegExp(`^\\+?${digits}$`), "a decimal amount like 22.00, and not negative");
const refund = v.pattern(new RegExp(`^(-${digits}|\\+?0+(\\.0*)?)$`), "a decimal amount like -22.00, and not positive");
const code = v.pattern(/^[A-Z]{3}$/, "a currency code like NZD");

const description = optional("@description", v.passage);
const language = optional("@lang", v.language);
const feeFields = {
  amount: one(".", charge),
  description,
  refundable: optional("@refundable", v.bit),
  gracePeriod: optional("@grace-period", v.duration),
  applied: optional("@applied", v.choice("immediate", "delayed")),
};
const creditFields = { amount: one(".", refund), description };
const fee = group({ ...feeFields, language });
const oldFee = group(feeFields);
export type Fee = Of<typeof fee>;

const amounts = { fees: many("fee", fee), credits: many("credit", group({ ...creditFields, language })) };
const oldAmounts = { fees: many("fee", oldFee), credits: many("credit", group(creditFields)) };
const currency = optional("currency", code);
const term = optional("period", period);
const account = { balance: optional("balance", amount), creditLimit: optional("creditLimit", amount) };
const priceClass = optional("class", v.words);
const available = one("@avail", v.bit, true);
const reason = { reason: optional("reason", v.words), reasonLanguage: optional("reason/@lang", v.language) };

const asked = {
  command: one("@name", v.choice("create", "delete", "renew", "update", "transfer", "restore", "custom")),
  customName: optional("@customName", v.words),
  phase: optional("@phase", v.words),
  subphase: optional("@subphase", v.words),
  period: term,
};

/** RFC 8748. */
export const fee10 = {
  check: group({ currency, commands: many("command", group(asked), 1) }),
  prices: group({
    currency: one("currency", code),
    results: many(
      "cd",
      group({
        /** Whether a price could be given, not whether the name is free. */
        available,
        name: one("objID", v.label),
        nameElement: optional("objID/@element", v.token(1)),
        class: priceClass,
        commands: many("command", group({ ...asked, standard: optional("@standard", v.bit), ...amounts, ...reason })),
        ...reason,
      }),
      1,
    ),
  }),
  agreement: group({ currency, ...amounts, fees: many("fee", fee, 1) }),
  charge: group({ currency, period: term, ...amounts, ...account }),
};

const oldAsked = {
  command: one("command", v.token(3, 16)),
  phase: optional("command/@phase", v.words),
  subphase: optional("command/@subphase", v.words),
};
const oldCurrency = one("currency", code);

export const fee011 = {
  check: group({ ...oldAsked, currency, period: term, class: priceClass }),
  prices: group({
    results: many(
      "cd",
      group({
        available,
        name: one("object/domain:name", v.label),
        ...oldAsked,
        currency: oldCurrency,
        period: term,
        ...oldAmounts,
        class: priceClass,
        reason: reason.reason,
      }),
      1,
    ),
  }),
  agreement: group({ currency, ...oldAmounts, fees: many("fee", oldFee, 1) }),
  charge: group({ currency: oldCurrency, ...oldAmounts, ...account }),
  transferCharge: group({ currency: oldCurrency, period: term, ...oldAmounts, fees: many("fee", oldFee, 1) }),
  deleteCharge: group({ currency: oldCurrency, credits: oldAmounts.credits, ...account }),
};

/** fee-0.11 takes one command in a check, and only it takes a class. */
export type FeeCheck = Flat<Of<typeof fee10.check> & { class?: string }>;
type Quote = Of<typeof fee10.prices>["results"][number];
/** In fee-0.11 each result has one command, and a currency of its own, given only if it differs from the first's. */
export interface Prices {
  currency: string;
  results: Flat<Quote & { currency?: string }>[];
}
export type FeeAgreement = Of<typeof fee10.agreement>;
export type Charge = Of<typeof fee10.charge>;
export type FeeCommand = FeeCheck["commands"][number]["command"];

/** Turns a version's own layout into the one shape that callers see, and back. `write` may return a fault's text. */
export interface Reshape<Wire, Ours> {
  read(wire: Wire): Ours;
  write(ours: Ours): object | string;
}

export const oldCheck: Reshape<Of<typeof fee011.check>, FeeCheck> = {
  read: ({ currency, class: priceClass, command, ...rest }) => ({
    ...(currency && { currency }),
    ...(priceClass && { class: priceClass }),
    commands: [{ command: command as FeeCommand, ...rest }],
  }),
  write: ({ commands = [], ...rest }) =>
    commands.length === 1 ? { ...rest, ...commands[0] } : "must have exactly one command under fee-0.11",
};

export const oldPrices: Reshape<Of<typeof fee011.prices>, Prices> = {
  read: ({ results }) => ({
    currency: results[0]?.currency ?? "",
    results: results.map(({ available, name, currency, class: priceClass, reason, command, ...rest }) => ({
      available,
      name,
      ...(currency !== results[0]?.currency && { currency }),
      ...(priceClass && { class: priceClass }),
      commands: [{ command: command as FeeCommand, ...rest }],
      ...(reason && { reason }),
    })),
  }),
  write: ({ currency, results = [] }) =>
    results.some(({ commands }) => !commands?.length)
      ? "must have a command in each result under fee-0.11"
      : {
          results: results.flatMap(({ commands, ...result }) =>
            commands.map((command) => ({
              ...result,
              ...command,
              currency: result.currency ?? currency,
              reason: result.reason ?? command.reason,
            })),
          ),
        },
};
