import { randomUUID } from "node:crypto";
import { expect, onTestFinished } from "vitest";
import { readCustomerRate } from "@/lib/accounts/billing/customer-rates";
import { customerRateInput, setCustomerRate } from "@/lib/accounts/billing/set-customer-rate";
import { gstRateInput, setGstRate } from "@/lib/accounts/billing/set-gst-rate";
import { enterPrice, priceInput } from "@/lib/accounts/billing/set-price";
import {
  readBillingSettings,
  saveSeller,
  saveXeroSettings,
  sellerInput,
  xeroInput,
} from "@/lib/accounts/books/settings";
import { contactOf, requireCustomer } from "@/lib/accounts/customers/require-customer";
import { addUser, editUser, userEditInput } from "@/lib/office/access/manage-users";
import { providerInput, readProvider, saveProvider } from "@/lib/office/access/sso-provider";
import { behaviourInput, brandingInput, editPublicSite } from "@/lib/office/public-site/edit-public-site";
import { changeLogo, logoInput, readLogo } from "@/lib/office/public-site/logo";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import { publishTerms, termsInput } from "@/lib/office/public-site/terms";
import { createToken, setTokenLimit, tokenLimitInput } from "@/lib/office/tokens/manage-tokens";
import { customerEditInput } from "@/lib/portfolio/customers/edit-customer";
import { editCustomerAs } from "@/lib/portfolio/customers/edit-customer-as";
import { assignCustomer, assignmentFormInput } from "@/lib/portfolio/domains/assign-customer";
import { atExpiryFormInput, chooseAtExpiry } from "@/lib/portfolio/domains/choose-at-expiry";
import { changeRegistrarUrl, registrarUrlInput } from "@/lib/portfolio/registrar/update-registrar";
import { enterInvoiceTotal, invoiceTotalInput } from "@/lib/reconciliation/matching/invoice-total";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import { overrideInput, overridePolicy } from "@/lib/registry/zones/override-policy";
import * as registryDesk from "@/lib/runtime/sandbox/desk/act-as-registry";
import { readRegistryDesk } from "@/lib/runtime/sandbox/desk/read-desk";
import { faultsFormInput, readFaults, setFaults } from "@/lib/runtime/sandbox/faults";
import { srsTest, staff, test } from "@/testing/fixtures";
import { startIdentityProvider } from "@/testing/identity-provider";
import { images } from "@/testing/images";

const mere = { ...staff, name: "Mere" };

/** Sends a stale form, which is stopped with these words, and then sends it anyway. */
async function warnedThenSaved(words: string, send: (anyway: boolean) => Promise<unknown>) {
  await expect(send(false)).rejects.toMatchObject({ field: "anyway", message: expect.stringContaining(words) });
  await send(true);
}

test("a new name from an old form does not make an admin again", async ({ portal }) => {
  const details = { role: "admin", password: "a long password" } as const;
  await addUser(portal, staff, { ...details, name: "Other", email: "other@example.com" });
  const { id } = await addUser(portal, staff, { ...details, name: "Hemi", email: "hemi@example.com" });
  const was = { name: "Hemi", role: "admin" };
  await editUser(portal, mere, userEditInput.parse({ id, ...was, role: "readOnly", was }));
  const rename = (anyway: boolean) =>
    editUser(portal, staff, userEditInput.parse({ id, ...was, name: "Hēmi", was, anyway }));

  await warnedThenSaved("Mere changed this after you opened it. Role is now “Read", rename);
  await rename(false);
  expect(await portal.db.user.findUnique({ where: { id } })).toMatchObject({ name: "Hēmi", role: "readOnly" });
});

test("old forms of settings keep what was changed meanwhile", async ({ portal }) => {
  const choices = { transfersNeedApproval: false, reminderDays: [30, 7], remindEveryone: false };
  await editPublicSite(portal, mere, { ...choices, transfersNeedApproval: true });
  await warnedThenSaved("Transfers wait for approval is now “Yes”", (anyway) =>
    editPublicSite(portal, staff, behaviourInput.parse({ ...choices, reminderDays: "14", was: choices, anyway })),
  );
  expect(await portal.db.publicSite.findFirst()).toMatchObject({ transfersNeedApproval: true, reminderDays: [14] });

  const { version } = await publishTerms(portal, mere, { text: "Second" });
  const publish = (text: string, anyway = false) =>
    publishTerms(portal, staff, termsInput.parse({ text, was: { text: "First" }, anyway }));
  expect(await publish("First")).toEqual({ version });
  await warnedThenSaved(`Version ${version}`, (anyway) => publish("Third", anyway));

  const { id } = await createToken(portal, staff, { name: "Shop", role: "staff", requestsPerMinute: 5 });
  await setTokenLimit(
    portal,
    staff,
    tokenLimitInput.parse({ id, requestsPerMinute: "60", was: { requestsPerMinute: 60 } }),
  );
  expect(await portal.db.apiToken.findUnique({ where: { id } })).toMatchObject({ requestsPerMinute: 5 });
  const limit = { id, requestsPerMinute: "90", was: { requestsPerMinute: 60 } };
  await warnedThenSaved("“5”", (anyway) => setTokenLimit(portal, staff, tokenLimitInput.parse({ ...limit, anyway })));

  const was = { nameServers_max: "", nameServers_min: "" };
  await overridePolicy(portal, mere, { zone: "nz", typed: { nameServers_max: "6" } });
  await warnedThenSaved("name servers are now “6”", (anyway) =>
    overridePolicy(
      portal,
      staff,
      overrideInput.parse({ zone: "nz", typed: { ...was, nameServers_min: "3" }, was, anyway }),
    ),
  );
  const { overrides } = await portal.db.zone.findUniqueOrThrow({ where: { name: "nz" } });
  expect(overrides).toEqual({ "nameServers.max": 6, "nameServers.min": 3 });
});

test("old forms of the branding and the logo are stopped", async ({ portal }) => {
  const was = { name: "Kea", colour: "#0b6b4d", supportEmail: "help@example.com" };
  await editPublicSite(portal, mere, { ...was, name: "Kākā" });
  await warnedThenSaved("“Kākā”", (anyway) =>
    editPublicSite(portal, staff, brandingInput.parse({ ...was, colour: "#112233", was, anyway })),
  );
  expect(await readPublicSite(portal)).toMatchObject({ name: "Kākā", colour: "#112233" });

  const [first, second] = Object.values(images).map((image) => image.toString("base64"));
  const save = (logo: unknown, shown: string | null, anyway = false) =>
    changeLogo(portal, staff, logoInput.parse({ logo, was: { logo: shown }, anyway }));
  await save(first, null);
  await save(first, null);
  const { logo: shown } = await readPublicSite(portal);
  await warnedThenSaved("The logo is now “a new image”", (anyway) => save(second, null, anyway));
  await expect(save(null, shown)).rejects.toMatchObject({ field: "anyway" });
  await save(null, (await readPublicSite(portal)).logo);
  expect(await readLogo(portal)).toBeUndefined();
});

test("an old form sets no price or GST rate without a word of a newer one", async ({ portal }) => {
  const { db } = portal;
  for (const list of ["retail", "wholesale"]) {
    const rows = [...(await db.price.findMany()), ...(await db.wholesalePrice.findMany())];
    const was = Object.fromEntries(rows.map(({ id, cents }) => [id, cents]));
    const save = (cents: string, from: string, anyway = false, termMonths = 12) =>
      enterPrice(portal, staff, priceInput.parse({ list, zone: "nz", termMonths, cents, from, was, anyway }));
    await save("45", "2027-06-01");
    await save("45", "2027-06-01");
    await save("5", "2027-06-01", false, 1);
    await warnedThenSaved("The price from 1 June 2027 is now “$45.00”", (anyway) => save("50", "2027-06-01", anyway));
  }
  const stored = { where: { termMonths: 12, from: { gt: await portal.clock.now() } } };
  expect([await db.price.findMany(stored), await db.wholesalePrice.findMany(stored)]).toMatchObject([
    [{ cents: 5_000 }],
    [{ cents: 5_000 }],
  ]);

  const was = Object.fromEntries(
    (await db.gstRate.findMany()).map((rate) => [rate.from.toISOString(), rate.basisPoints]),
  );
  const save = (basisPoints: string, from: string, anyway = false) =>
    setGstRate(portal, staff, gstRateInput.parse({ basisPoints, from, was, anyway }));
  await save("17.5", "2027-07-01");
  await warnedThenSaved("GST from 1 July 2027 is now “17.5%”", (anyway) => save("16", "2027-06-01", anyway));
});

srsTest("old forms of the sandbox's price, parameters and faults are stopped", async ({ portal, sandbox, desk }) => {
  const { parameters, prices } = await readRegistryDesk(portal, {});
  const shown = Object.fromEntries(prices.map(({ from, cents }) => [from?.toISOString() ?? "", cents]));
  const price = (cents: string, anyway = false) => {
    const form = { key: randomUUID(), cents, from: "2027-06-01", was: shown, anyway };
    return registryDesk.setRegistryPrice(portal, staff, registryDesk.registryPriceInput.parse(form));
  };
  await price("2");
  await warnedThenSaved("The price from 1 June 2027 is now “$2.00”", (anyway) => price("3", anyway));

  const { name, value: before } = parameters.find(({ name }) => /Grace/.test(name))!;
  const set = (value: string, anyway = false) => {
    const form = { key: randomUUID(), name, value, was: { value: before }, anyway };
    return registryDesk.setRegistryParameter(portal, staff, registryDesk.parameterInput.parse(form));
  };
  await set("8");
  await set(before);
  await warnedThenSaved(`${name} is now “8”`, (anyway) => set("9", anyway));
  expect((await readRegistryDesk(portal, {})).parameters).toContainEqual({ name, value: "9" });

  const save = (was: object, changes: object, anyway = false) =>
    setFaults(portal, staff, faultsFormInput.parse({ ...was, ...changes, was, anyway }));
  const calm = await readFaults(portal);
  await sandbox.control("PUT", "/faults", { readOnly: true });
  await warnedThenSaved("Go read-only is now “Yes”", (anyway) => save(calm, { loseReply: true, once: true }, anyway));
  expect(await readFaults(portal)).toMatchObject({ readOnly: true, loseReply: true });
  const armed = await save(await readFaults(portal), { readOnly: false });
  await desk.register("kea.nz");
  expect(await readFaults(portal)).toMatchObject({ loseReply: false });
  expect(await save(armed, {})).toEqual(armed);
});

srsTest("old forms of the registrar's website and of single sign-on are stopped", async ({ portal, desk }) => {
  const { connectionId } = await portal.db.zone.findUniqueOrThrow({ where: { name: "nz" } });
  await changeRegistrarUrl(portal, mere, { key: "first", connectionId, url: "https://new.example" });
  await desk.work();
  const website = { connectionId, url: "https://mine.example", was: { url: "https://old.example" } };
  await warnedThenSaved("Website is now “https://new.example”", (anyway) =>
    changeRegistrarUrl(portal, staff, registrarUrlInput.parse({ ...website, key: `second-${anyway}`, anyway })),
  );

  const provider = await startIdentityProvider("http://127.0.0.1:3000/sign-in/sso/callback");
  onTestFinished(provider.stop);
  const { clientSecret, ...was } = provider.client;
  await saveProvider(portal, mere, { ...was, clientId: "new", clientSecret });
  await warnedThenSaved("Client id is now “new”", (anyway) =>
    saveProvider(portal, staff, providerInput.parse({ ...was, name: "Office", clientSecret: "", was, anyway })),
  );
  expect(await readProvider(portal)).toEqual({ ...was, name: "Office", clientId: "new", clientSecret });
});

test("old forms of billing keep what was changed meanwhile", async ({ portal, desk, clock }) => {
  const details = { name: "Kea Ltd", gstNumber: "123-456-785", address: "1 Road", payment: "Old account" };
  const seller = { ...details, dueDays: 20, invoicePrefix: "A-", creditNotePrefix: "B-" };
  const { xero } = await readBillingSettings(portal.db);
  await saveSeller(portal, mere, { ...seller, payment: "New account" });
  await saveXeroSettings(portal, mere, { ...xero, salesAccount: "201" });
  await warnedThenSaved("How to pay is now “New account”", (anyway) =>
    saveSeller(portal, staff, sellerInput.parse({ ...seller, dueDays: "7", was: seller, anyway })),
  );
  await warnedThenSaved("Sales account is now “201”", (anyway) =>
    saveXeroSettings(portal, staff, xeroInput.parse({ ...xero, billDueDays: "7", was: xero, anyway })),
  );
  expect(await readBillingSettings(portal.db)).toEqual({
    seller: { ...seller, payment: "New account", dueDays: 7 },
    xero: { ...xero, salesAccount: "201", billDueDays: 7 },
  });

  const { id: customerId } = await desk.customer();
  await setCustomerRate(portal, mere, { customerId, discount: 0, zeroRated: true, evidence: "Lives in Fiji" });
  clock.pass(1);
  const form = {
    customerId,
    discount: "10",
    zeroRated: false,
    was: { discountBasisPoints: 0, zeroRatingEvidence: null },
  };
  await warnedThenSaved("GST is now “Zero-rated: Lives in Fiji”", (anyway) =>
    setCustomerRate(portal, staff, customerRateInput.parse({ ...form, anyway })),
  );
  expect(await readCustomerRate(portal.db, customerId, await portal.clock.now())).toMatchObject({
    discountBasisPoints: 1_000,
    zeroRatingEvidence: "Lives in Fiji",
  });

  const { connectionId } = await portal.db.zone.findUniqueOrThrow({ where: { name: "nz" } });
  const total = { period: { connectionId, month: "2027-03" }, withGst: true, was: { total: "", withGst: true } };
  await enterInvoiceTotal(portal, mere, invoiceTotalInput.parse({ ...total, total: "46" }));
  await warnedThenSaved("Invoice total is now “$46.00 with GST”", (anyway) =>
    enterInvoiceTotal(portal, staff, invoiceTotalInput.parse({ ...total, total: "", anyway })),
  );
});

test("an old form does not undo a domain's choice at expiry, or its customer", async ({ portal, desk }) => {
  const [first, second] = [await desk.customer(), await desk.customer({ name: "Second" })];
  const name = "kea.nz";
  await desk.register(name, { customerId: first.id });
  await desk.work();
  await chooseAtExpiry(portal, mere, { name, atExpiry: "cancel" });
  const choose = (termMonths: number, anyway = false) =>
    chooseAtExpiry(
      portal,
      staff,
      atExpiryFormInput.parse({ name, atExpiry: "renew", termMonths, was: { choice: 12 }, anyway }),
    );
  await choose(12);
  expect(await desk.domain(name)).toMatchObject({ atExpiry: "cancel" });
  await warnedThenSaved("At expiry is now “Cancel”", (anyway) => choose(24, anyway));

  await assignCustomer(portal, mere, { name, customerId: second.id });
  const form = { name, customerId: first.id, was: { customerId: first.id } };
  await warnedThenSaved("Mere changed this after you opened it. Customer is now “Second", (anyway) =>
    assignCustomer(portal, staff, assignmentFormInput.parse({ ...form, anyway })),
  );
  expect(await desk.domain(name)).toMatchObject({ atExpiry: "cancel", renewalTermMonths: 24, customerId: first.id });
});

test("billing's change of an address stands or falls with the withdrawal of self-service", async ({ portal, desk }) => {
  const customer = await requireCustomer(portal.db, (await desk.customer()).id);
  const { id, email, reference } = customer;
  const was = typedContact(contactOf(customer));
  const form = {
    customerId: id,
    was,
    contact: { ...was, email: "mine@example.com" },
    reference,
    wasReference: reference,
  };
  const save = () => editCustomerAs(portal, { ...staff, role: "billing" }, customerEditInput.parse(form));
  await portal.pool.query('ALTER TABLE "Customer" ADD CONSTRAINT stuck CHECK ("selfService")');
  await expect(save()).rejects.toThrow(/stuck/);
  expect(await requireCustomer(portal.db, id)).toMatchObject({ email, selfService: true });

  await portal.pool.query('ALTER TABLE "Customer" DROP CONSTRAINT stuck');
  await save();
  expect(await requireCustomer(portal.db, id)).toMatchObject({ email: "mine@example.com", selfService: false });
});
