import { boolean, count, element, formatted, required, string, text } from "./fields";

// The parts stay strings, because the registry pads them with zeros only sometimes.
export const timestampFields = {
  Year: required(string),
  Month: required(string),
  Day: required(string),
  Hour: required(string),
  Minute: required(string),
  Second: string,
  TimeZoneOffset: string,
};

export const timestamp = element(timestampFields, { isTimestamp: true });
export const dateRange = element({ From: timestamp, To: timestamp });

export const dollarsPattern = /^([+-]?)(?=\.?\d)(\d{0,13})(?:\.(\d{1,2})0*)?$/;
export const dollars = formatted(dollarsPattern, "an amount in dollars and cents, such as 1.50");

export const auditDetails = element({ RegistrarId: string, ActionId: string, AuditTime: dateRange, AuditText: text });

/** What every write, every query and every paged query carries. */
export const write = { ActionId: required(string) };
export const query = { QryId: string };
export const pagedQuery = { ...query, MaxResults: count, SkipResults: count, CountResults: boolean };
