import { expect, test } from "vitest";
import { matchColumns } from "@/lib/platform/files/columns";
import { fieldsOf } from "./fields";

const fieldOf = (heading: string) => matchColumns([heading], fieldsOf("domains"))[0]?.[0];

test.each([
  ["Registry Expiry Date (UTC)", "expiry"],
  ["Primary contact e-mail address", "email"],
  ["Customer's Work Phone No.", "phone"],
  ["Phone country code", "callingCode"],
  ["MailingStreet", "line1"],
  ["Billing Address Line 2", "line2"],
  ["Zip/Postal Code", "postcode"],
  ["EPP Auth Code", "udai"],
])("%s is the %s", (heading, field) => expect(fieldOf(heading)).toBe(field));

test.each([
  "Admin Email",
  "Email opt out",
  "IP address",
  "Privacy expiration date",
  "User name",
  "Name servers",
  "State",
  "ID",
])("%s is passed over in a file of domains", (heading) => expect(fieldOf(heading)).toBeUndefined());
