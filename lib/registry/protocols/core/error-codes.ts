// No source defines a single code. Payload 1.0 gives only their form: six digits, of which the first is 3 for a
// transient fault and 4 for an error, and the second is 1 transport, 2 syntax, 3 meaning, 4 authentication, 9 internal.
// So these are our own, in that form.
export const errorCodes = {
  offline: "310001",
  readOnly: "310002",
  internal: "390001",
  badMessage: "420001",
  badValue: "420002",
  badVersion: "420003",
  noSuchDomain: "430001",
  noSuchContact: "430002",
  noSuchHost: "430003",
  noSuchRegistrar: "430004",
  noSuchTransaction: "430005",
  nameTaken: "430006",
  nameNotAllowed: "430007",
  notManager: "430008",
  referenced: "430009",
  notAllowed: "430010",
  noCredit: "430011",
  idReused: "430012",
  tooMany: "430013",
  badSignature: "440001",
  noPermission: "440002",
  notActive: "440003",
} as const;

export type ErrorName = keyof typeof errorCodes;

export const isTransient = (code: string): boolean => /^3\d{5}$/.test(code);
export const isAuthentication = (code: string): boolean => /^\d4\d{4}$/.test(code);
