import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished } from "vitest";
import { editPublicSite } from "@/lib/office/public-site/edit-public-site";
import type { Portal } from "@/lib/registry/operations/portal";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { staff, test } from "@/testing/fixtures";
import { deliverMail, readMail } from "@/testing/mail";
import { listTroubledMail, settleFailedMail } from "./outbox";
import { type NewMail, queueMail } from "./queue-mail";
import { sendMail } from "./send-mail";

const letter = { to: "tane@example.com", subject: "Kia ora", paragraphs: ["The secret word is pīwakawaka."] };
const queue = (platform: Portal, mail: Partial<NewMail> = {}) =>
  queueMail({ platform, tx: platform.db }, { ...letter, ...mail });
const troubles = async (portal: Portal) =>
  (await listAttention(portal)).map(({ id }) => id).filter((id) => id.startsWith("mail"));

test("mail goes with its transaction, once, and is sealed until it is wiped", async ({ portal, sandbox, clock }) => {
  const undone = portal.db.$transaction(async (tx) => {
    await queueMail({ platform: portal, tx }, letter);
    throw new Error("Undone");
  });
  await expect(undone).rejects.toThrow("Undone");
  await queue(portal, { key: "once" });
  await queue(portal, { key: "once" });
  await queue(portal, { expiresAt: new Date(clock.now.getTime() + 1_000) });
  expect(JSON.stringify(await portal.db.outboxCall.findMany())).not.toMatch(/secret|Kia ora/);

  clock.pass(1);
  await Promise.all([sendMail(portal), sendMail(portal)]);
  await queue(portal, { key: "once" });
  const [mail, ...others] = await deliverMail(portal, sandbox);
  expect(others).toEqual([]);
  expect(mail!.from).toMatch(/Pūkeko Domains.*help@pukeko\.example/);
  for (const body of [mail!.text, mail!.html]) expect(body).toContain(letter.paragraphs[0]);
  expect(await portal.db.outboxCall.count({ where: { sealedPayload: { not: null } } })).toBe(0);
});

test("text stays text in headers and HTML, and a refused address shows on Home", async ({ portal, sandbox }) => {
  const header = "x\r\nBcc: spy@example.com";
  await editPublicSite(portal, staff, { name: `<b>${header}` });
  const action = { label: "<i>", url: 'https://example.com/"><img>' };
  await queue(portal, { subject: header, paragraphs: ["<script>&\r\n.\r\nRCPT TO:<spy@example.com>"], action });
  const bad = [`a@example.com\r\nBcc: spy@example.com`, "a@example.com, spy@example.com", "nobody@example.invalid"];
  for (const to of bad) await queue(portal, { to });

  const [mail, ...others] = await deliverMail(portal, sandbox);
  expect([mail!.to, mail!.subject, others]).toEqual([[letter.to], "x Bcc: spy@example.com", []]);
  expect(mail!.headers.filter((line) => /^bcc/i.test(line))).toEqual([]);
  expect(mail!.html).not.toMatch(/<(script|b|i|img)>/);
  expect(mail!.text).toContain("<script>&\n.\nRCPT TO");

  expect(await troubles(portal)).toEqual(["mailFailed"]);
  expect((await listTroubledMail(portal)).find(({ recipient }) => recipient === bad[2])?.failure).toContain("550");
  await settleFailedMail(portal, staff, { decision: "drop" });
  expect(await troubles(portal)).toEqual([]);
  expect(await portal.db.outboxCall.count({ where: { sealedPayload: { not: null } } })).toBe(0);
});

test("through SMTP_URL, mail outlasts a wrong password and a busy server, for three days", async ({
  portal,
  sandbox,
  clock,
  logged,
}) => {
  const state = { password: "another", busy: true, logins: 0, taken: 0 };
  const server = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    closeTimeout: 100,
    onAuth({ password }, _session, done) {
      state.logins += 1;
      done(password === state.password ? null : new Error("Wrong password"), { user: "rehita" });
    },
    onRcptTo: (_address, _session, done) =>
      done(state.busy ? Object.assign(new Error("Later"), { responseCode: 451 }) : undefined),
    onData(stream, _session, done) {
      state.taken += 1;
      stream.on("end", () => done()).resume();
    },
  });
  const listener = server.listen(0, "127.0.0.1");
  await once(listener, "listening");
  onTestFinished(() => server.close());
  const smtpUrl = `smtp://rehita:p%40ss-word@127.0.0.1:${(listener.address() as AddressInfo).port}`;
  const sendAfter = (seconds: number) => (
    clock.pass(seconds),
    sendMail({ ...portal, config: { ...portal.config, smtpUrl } })
  );

  await queue(portal);
  for (const seconds of [0, 14, 1, 29]) await sendAfter(seconds);
  expect(state.logins).toBe(2);
  expect(await troubles(portal)).toEqual(["mailDelayed"]);
  state.password = "p@ss-word";
  await sendAfter(1);
  expect(await listTroubledMail(portal)).toMatchObject([{ state: "queued", failure: expect.stringContaining("451") }]);
  await sendAfter(3 * 86_400);
  expect(await troubles(portal)).toEqual(["mailFailed"]);

  state.busy = false;
  await settleFailedMail(portal, staff, { decision: "retry" });
  await sendAfter(0);
  expect([state.taken, await troubles(portal), await readMail(sandbox.connections)]).toEqual([1, [], []]);
  expect(logged.join()).not.toContain("ss-word");
});
