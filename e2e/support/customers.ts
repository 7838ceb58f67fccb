import { randomBytes, randomInt } from "node:crypto";
import { expect, type Page } from "@playwright/test";
import { chooseCustomer, notice, visit } from "./steps";

/** Adds a customer who is like no other, unless told to be, and ends on their page. */
export async function addCustomer(page: Page, given: { name?: string; email?: string } = {}) {
  const tag = randomBytes(5).toString("hex");
  const customer = { name: `Pīpī ${tag}`, email: `${tag}@example.com`, reference: `00${randomInt(1e9)}`, ...given };
  await visit(page, "/customers");
  await page.getByRole("button", { name: "New customer" }).click();
  const fields = {
    Name: customer.name,
    Email: customer.email,
    Phone: `09 430 ${randomInt(1_000, 10_000)}`,
    "Street address": "1 Example Road",
    "Suburb or second line": "Kamo",
    "Town or city": "Whangārei",
    Postcode: "0110",
    Reference: customer.reference,
  };
  for (const [label, value] of Object.entries(fields)) await page.getByRole("dialog").getByLabel(label).fill(value);
  await page.getByRole("button", { name: "Add customer" }).click();
  await expect(page.getByRole("heading", { level: 1, name: customer.name })).toBeVisible();
  return { ...customer, tag, path: new URL(page.url()).pathname };
}

export async function registerFor(page: Page, customer: { name: string }, name: string) {
  await visit(page, `/register?name=${name}`);
  await chooseCustomer(page, customer.name);
  await page.getByRole("button", { name: /^Register until/ }).click();
  await expect(notice(page, "is registered")).toBeVisible();
}
