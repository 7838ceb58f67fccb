import type { TestSandbox } from "./sandbox";

/** Has the rival register a name, in any zone, as if a month ago so that it can move now. It gives the code. */
export async function atRival({ control }: Pick<TestSandbox, "control">, name: string, details = {}): Promise<string> {
  const registrant = { name: "Tīeke Tours Ltd", email: "office@tieke.example" };
  const domain = { name, termMonths: 12, ageDays: 30, registrant, ...details };
  return (await control<{ udai: string }>("POST", "/rival/domains", domain)).udai;
}
