import type { Likeness } from "@/lib/accounts/customers/find-duplicates";

const words: Record<Likeness, string> = {
  name: "same name",
  similarName: "similar name",
  email: "same email",
  phone: "same phone",
};

export function describeLikeness(shares: Likeness[]): string {
  return shares.map((likeness) => words[likeness]).join(", ");
}
