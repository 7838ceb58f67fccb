import { readFileSync } from "node:fs";
import { connect } from "node:tls";
import { expect, test } from "vitest";
import * as epp from "@/lib/registry/protocols/epp";
import type { AccountName } from "@/sandbox/setup/accounts";
import { HOSTS, startEppSandbox } from "@/testing/epp-registrar";
import type { TestSandbox } from "@/testing/sandbox";
import { until } from "@/testing/until";
import { commandLimits } from "./limits";

const { namespaces: ns } = epp;

/** A bare connection. `next` gives each answer's result code, or "greeting", and then "closed". */
function dial({ connections }: TestSandbox, answers: string[], account?: AccountName) {
  const { port, certificate, accounts } = connections.epp;
  const files = account && {
    cert: readFileSync(accounts[account].clientCertificate),
    key: readFileSync(accounts[account].clientKey),
  };
  const socket = connect({ host: "127.0.0.1", port, ca: readFileSync(certificate), ...files }).on(
    "error",
    () => undefined,
  );
  const reader = new epp.FrameReader();
  const frames: string[] = [];
  socket.on("data", (chunk: Buffer) => frames.push(...reader.push(chunk).map(String)));
  async function next() {
    await until(() => frames.length > 0 || socket.closed, "an answer");
    const xml = frames.shift();
    if (xml === undefined) return "closed";
    answers.push(xml);
    const { document } = epp.decode(xml);
    return document.kind === "response" ? document.response.code : document.kind;
  }
  function say(command: epp.CommandDraft | string) {
    socket.write(epp.encodeFrame(typeof command === "string" ? command : epp.encodeCommand(command)));
    return next();
  }
  return { socket, next, say };
}

test("a session needs its own account's certificate and password, and keeps to the limits", async (context) => {
  const { sandbox, answers } = await startEppSandbox(context);
  const { id: user, password } = sandbox.connections.epp.accounts.registry;
  const login = {
    type: "login",
    user,
    password,
    version: "1.0",
    language: "en",
    objectUris: [ns.epp, ns.domain],
  } as const;
  const check = { type: "domain:check", names: ["kea.nz"] } as const;
  const open = async (account: AccountName = "registry") => {
    const line = dial(sandbox, answers, account);
    expect(await line.next()).toBe("greeting");
    return line;
  };

  expect(await dial(sandbox, answers).next()).toBe("closed");
  const other = await open("rival");
  expect([await other.say(login), await other.say(login), await other.say(login), await other.next()]).toEqual([
    2004,
    2004,
    2501,
    "closed",
  ]);

  const line = await open();
  const extended = (xml: string) =>
    epp.encodeCommand(check).replace("</command>", `<extension>${xml}</extension></command>`);
  const script: [epp.CommandDraft | string, number | string][] = [
    [check, 2002],
    [epp.encodeHello(), "greeting"],
    [{ ...login, password: "Not4The5Password" }, 2004],
    [{ ...login, language: "fr" }, 2102],
    [{ ...login, objectUris: ["urn:example:birds"] }, 2307],
    [{ ...login, extensionUris: ["urn:example:birds"] }, 2103],
    [{ ...login, newPassword: "too-short" }, 2306],
    [login, 1000],
    [login, 2002],
    ["<epp", 2001],
    ["<a\u0001/>", 2001],
    [epp.encodeCommand(check).replace("kea.nz", ""), 2005],
    [extended('<song xmlns="urn:example:birds"/>'), 2103],
    [{ ...check, extensions: { fee: { commands: [{ command: "create" }] } } }, 2103],
    [{ type: "host:check", names: HOSTS }, 2307],
  ];
  for (const [command, answer] of script) expect.soft(await line.say(command), JSON.stringify(command)).toBe(answer);

  const frame = epp.encodeFrame(epp.encodeCommand(check));
  line.socket.write(Buffer.concat([frame, frame, frame.subarray(0, 2)]));
  expect([await line.next(), await line.next()]).toEqual([1000, 1000]);
  line.socket.write(
    Buffer.concat([frame.subarray(2), epp.encodeFrame(Buffer.alloc(commandLimits.bytes + 1)).subarray(0, 4)]),
  );
  expect([await line.next(), await line.next(), await line.next()]).toEqual([1000, 2500, "closed"]);

  await sandbox.control("PUT", "/epp/limits", { maxConnections: 1 });
  const [first, second, third] = [await open(), await open(), await open()];
  const newPassword = "Sixteen-letters!";
  expect(await first.say({ ...login, newPassword })).toBe(1000);
  expect([await second.say({ ...login, password: newPassword }), await second.next()]).toEqual([2502, "closed"]);
  expect([await first.say({ type: "logout" }), await first.next()]).toEqual([1500, "closed"]);
  expect(await third.say(login)).toBe(2004);
  await sandbox.control("PUT", "/epp/limits", { idleTimeoutMs: 50 });
  expect([await third.say({ ...login, password: newPassword }), await third.next()]).toEqual([1000, "closed"]);
});

test("the faults strike EPP's writes", async (context) => {
  const { sandbox, us, answers } = await startEppSandbox(context);
  const { control } = sandbox;
  const isFree = async (name: string) =>
    (await us.ok({ type: "domain:check", names: [name] })).data?.results[0]?.available;
  const cases = [
    ["loseRequest", "cut", true],
    ["loseReply", "cut", false],
    ["badSignature", "malformed", false],
  ] as const;
  for (const [fault, reason, staysFree] of cases) {
    const name = `${fault}.nz`;
    await control("PUT", "/faults", { [fault]: true, once: true });
    expect(await isFree(name)).toBe(true);
    await expect(us.client.send(us.creation(name))).rejects.toMatchObject({ name: "NoAnswerError", reason });
    expect(await isFree(name)).toBe(staysFree);
  }

  const heldReplies = async () => (await control("GET", "/state")).heldReplies;
  await control("PUT", "/faults", { delayReply: true });
  const slow = us.verdict(us.creation("slow.nz"));
  await until(async () => (await heldReplies()) === 1, "the reply to be held");
  expect(await isFree("slow.nz")).toBe(false);
  const line = dial(sandbox, answers, "registrar");
  const { id: user, password } = sandbox.connections.epp.accounts.registrar;
  await line.next();
  await line.say({ type: "login", user, password, version: "1.0", language: "en", objectUris: [ns.domain] });
  const abandoned = line.say(us.creation("left.nz"));
  await until(async () => (await heldReplies()) === 2, "the second reply to be held");
  line.socket.destroy();
  await abandoned;
  await until(async () => (await heldReplies()) === 1, "a reply that nobody waits for to be dropped");
  await control("PUT", "/faults", { readOnly: true });
  expect(await slow).toBe("1000");

  expect(await us.verdict(us.creation("kea.nz"))).toBe("2400 The registry is read-only");
  await control("PUT", "/faults", { down: true });
  expect(await us.verdict(us.creation("kea.nz"))).toBe("2500 The registry is offline");
  const refused = dial(sandbox, answers, "registrar");
  expect([await refused.next(), await refused.next()]).toEqual([2500, "closed"]);
  await control("PUT", "/faults", {});
  expect(await isFree("kea.nz")).toBe(true);
});
