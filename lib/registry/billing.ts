/** One line of our account. It has no id, and two real ones can be alike in every field. */
export interface AccountLine {
  /** The xn-- form. */
  domainName: string;
  kind: "registration" | "renewal" | "credit" | "debit" | "other";
  /** The registry's own word for it. */
  description: string;
  /** Without GST. A credit is negative, and so is its term. */
  cents: number;
  termMonths: number;
  at: Date;
  periodStart: Date;
  periodEnd: Date;
  /** Still in its grace period. */
  pending: boolean;
  invoiceId: string | null;
  invoicedAt: Date | null;
}

/** From its first instant, up to but not including its last. */
export interface Span {
  from: Date;
  to: Date;
}

/** Each of these throws RegistryUnavailable when it gets no answer that it can trust. */
export interface RegistryBilling {
  /** Every line dated in the span, each once. A line that is not given is not there. */
  readAccountLines(span: Span): Promise<AccountLine[]>;
  /** In the order asked. Undefined where the registry will not say. */
  countAccountLines(spans: Span[]): Promise<(number | undefined)[]>;
  /** When the lines of one invoice are dated. */
  readInvoiceDates(invoiceId: string): Promise<Date[]>;
}
