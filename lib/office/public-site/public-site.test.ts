import fc from "fast-check";
import { expect } from "vitest";
import { findRegistrant } from "@/lib/channels/registrants/sessions";
import { mailSignInLink } from "@/lib/channels/registrants/sign-in";
import { readConfig } from "@/lib/platform/config";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { staff, test } from "@/testing/fixtures";
import { images } from "@/testing/images";
import { signInRegistrant, VISITOR } from "@/testing/registrants";
import { brandPalette, contrast } from "./brand-palette";
import { behaviourInput, brandingInput, editPublicSite } from "./edit-public-site";
import { changeLogo, readLogo } from "./logo";
import { readPublicSite } from "./read-public-site";
import { findTerms, publishTerms, termsInput } from "./terms";

test("any colour gives readable links and buttons, in both themes", () => {
  expect([contrast("#000000", "#ffffff"), contrast("#767676", "#ffffff")]).toEqual([21, expect.closeTo(4.54)]);
  expect(brandPalette("#0b6b4d").light.accent).toBe("#0b6b4d");
  const colours = fc.nat(0xffffff).map((value) => `#${value.toString(16).padStart(6, "0")}`);
  const readable = fc.property(colours, (colour) => {
    const { light, dark } = brandPalette(colour);
    for (const [shades, ...grounds] of [
      [light, "#ffffff", "#fbfcfb", "#e9eeeb", "#eaf2fc"],
      [dark, "#171c1a", "#101413", "#232a27", "#16283b"],
    ] as const) {
      for (const on of [...grounds, shades.accentSoft, shades.onAccent])
        expect(contrast(shades.accent, on)).toBeGreaterThanOrEqual(4.5);
      expect(contrast(shades.accentHover, shades.onAccent)).toBeGreaterThanOrEqual(4.5);
    }
  });
  fc.assert(readable, { seed: 1, numRuns: 500, examples: [["#ffffff"], ["#000000"], ["#ffff00"], ["#0000ff"]] });
});

test("settings are read as people type them", () => {
  const colour = (typed: string) =>
    brandingInput.safeParse({ name: "K", supportEmail: "a@example.com", colour: typed }).data?.colour;
  expect([" 0B6B4D", "#fA0", "red", "#000;background:url(x)"].map(colour)).toEqual([
    "#0b6b4d",
    "#ffaa00",
    undefined,
    undefined,
  ]);
  const days = (reminderDays: string) =>
    behaviourInput.safeParse({ transfersNeedApproval: false, remindEveryone: false, reminderDays }).data?.reminderDays;
  expect(["7, 30 7", " ", "0", "-3", "1.5", "181"].map(days)).toEqual([
    [30, 7],
    [],
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
  expect(() => readConfig({ SMTP_URL: "https://user:secret@mail.example" })).toThrow(
    /^SMTP_URL must look like (?!.*secret)/,
  );
});

test("a live portal stays closed, and says why, until it has all four things", async ({ portal, sandbox, desk }) => {
  expect(await readPublicSite(portal)).toMatchObject({ open: true, baseUrl: "http://127.0.0.1:3000" });
  const { email } = await desk.customer();
  const { cookie } = await signInRegistrant(portal, sandbox, email);
  await portal.db.installation.updateMany({ data: { mode: "live" } });
  await portal.db.publicSite.deleteMany();
  await portal.db.terms.deleteMany();

  const closed = (await listAttention(portal)).find(({ id }) => id === "siteClosed");
  expect(closed?.detail).toMatch(/SMTP_URL.*REHITA_URL.*support address.*terms/);
  expect(await findRegistrant(portal, cookie)).toBeNull();
  await expect(mailSignInLink(portal, VISITOR, { email })).rejects.toThrow("not open");

  const live = {
    ...portal,
    config: { ...portal.config, smtpUrl: sandbox.connections.mail.url, publicUrl: "https://kea.example" },
  };
  await editPublicSite(live, staff, { name: "Kea", supportEmail: "help@kea.example" });
  expect(await readPublicSite(live)).toMatchObject({ open: false, whyClosed: ["There are no terms."] });
  for (const text of ["One\r\nTwo", " One\nTwo\n", "Three"])
    await publishTerms(live, staff, termsInput.parse({ text }));
  expect(await readPublicSite(live)).toMatchObject({
    open: true,
    baseUrl: "https://kea.example",
    terms: { version: 2, text: "Three" },
  });
  expect([(await findTerms(live, 1))?.text, await findTerms(live, NaN)]).toEqual(["One\nTwo", null]);
  expect((await signInRegistrant(live, sandbox, email)).registrant.email).toBe(email);
});

test("a logo is known by its bytes", async ({ portal }) => {
  const upload = (bytes: Buffer) => changeLogo(portal, staff, { logo: bytes.toString("base64") });
  for (const [type, bytes] of Object.entries(images)) {
    await expect(upload(bytes.subarray(0, -6))).rejects.toThrow("not a whole PNG, JPEG or WebP");
    await upload(bytes);
    expect(await readLogo(portal)).toEqual({ type: `image/${type}`, bytes: new Uint8Array(bytes) });
  }
  await expect(upload(Buffer.from("<svg onload='alert(1)'/>"))).rejects.toThrow("not a whole");
  await expect(upload(Buffer.concat([images.png, Buffer.alloc(200_000)]))).rejects.toThrow("200 kB");
  await changeLogo(portal, staff, { logo: null });
  expect([(await readPublicSite(portal)).logo, await readLogo(portal)]).toEqual([null, undefined]);
});
