import { execFile } from "node:child_process";
import { inspect, promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  epp,
  frame,
  greetingXml,
  ietf,
  password,
  type Received,
  replyXml,
  startPeer,
  stranger,
} from "../../../../../testing/epp-peer";
import { EppClient, type EppClientOptions, InvalidDocumentError } from "..";

function clientOf(peer: { options: EppClientOptions }, options: Partial<EppClientOptions> = {}) {
  const client = new EppClient({ ...peer.options, ...options });
  onTestFinished(() => client.close());
  return client;
}

const eventually = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
const read = { type: "domain:check", names: ["kea.nz"] } as const;
const write = { type: "domain:transfer", operation: "request", name: "kea.nz", authCode: "0aB3xY7k9Qm2Zt5w" } as const;
const checked = `<resData><chkData xmlns="${ietf}domain-1.0"><cd><name avail="false">whānau.nz</name></cd></chkData></resData>`;

/** Answers only when the test lets it. */
function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, script: ({ id }: Received) => opened.then(() => replyXml(1000, id)) };
}

test("logs in once with what the greeting offers, and reads a reply that comes a byte at a time", async () => {
  const peer = await startPeer(({ id, socket }) => {
    for (const byte of frame(replyXml(1000, id, checked))) socket.write(Buffer.of(byte));
    return undefined;
  });
  const client = clientOf(peer);
  const fee = { commands: [{ command: "create" }] } as const;
  const first = await client.send({
    ...read,
    names: ["whānau.nz"],
    extensions: { fee },
    clientTransactionId: "ours-1",
  });
  await client.send(read);

  expect(first.response.data?.results).toEqual([{ name: "whānau.nz", available: false }]);
  expect(first.exchange).toEqual({ request: peer.commands[0], reply: replyXml(1000, "ours-1", checked) });
  expect(peer.commands[0]).toContain(`xmlns:fee="${ietf}fee-0.11"`);
  expect(peer.logins).toHaveLength(1);
  expect(peer.logins[0]).toContain("<lang>en</lang>");
  expect([...peer.logins[0]!.matchAll(/<extURI>.*?ns:(.*?)</g)].map(([, name]) => name)).toEqual([
    "secDNS-1.1",
    "fee-0.11",
    "fury-2.0",
  ]);
  expect(client.session?.supports).toMatchObject({
    fee: "0.11",
    fury: "2.0",
    dnssec: true,
    grace: false,
    zones: false,
  });

  await client.close();
  expect(peer.logouts).toHaveLength(1);
  await expect(client.send(read)).rejects.toMatchObject({ name: "NotSentError", reason: "closed" });
});

test("takes the newest versions, and refuses a command whose extension is not offered", async () => {
  const peer = await startPeer(undefined, {
    greeting: greetingXml(["fee-0.11", "epp:fee-1.0", "fury-2.1", "fury-2.0"]),
  });
  const client = clientOf(peer);
  expect((await client.connect()).extensionUris).toEqual([`${ietf}epp:fee-1.0`, `${ietf}fury-2.1`]);
  const restore = client.send({
    type: "domain:update",
    name: "kea.nz",
    extensions: { restore: { operation: "request" } },
  });
  await expect(restore).rejects.toThrow("domain:update.extensions.restore is not offered by this registry.");
  await expect(client.send({ type: "logout" })).rejects.toThrow(InvalidDocumentError);
  expect(peer.commands).toEqual([]);
});

test("returns a refusal, and keeps secrets out of the log", async () => {
  const peer = await startPeer(({ id }) => replyXml(2202, id, "", `${write.authCode} is wrong`));
  const lines: unknown[] = [];
  const note = (...line: unknown[]) => void lines.push(line);
  const { ok, response } = await clientOf(peer, { log: { debug: note, info: note, warn: note } }).send(write);
  expect([ok, response.code]).toEqual([false, 2202]);
  expect(JSON.stringify(lines)).toContain("[hidden] is wrong");
  expect(JSON.stringify(lines)).not.toMatch(new RegExp(`${write.authCode}|${password}`));
});

test("says that nothing was sent when there is no session to send it on", async () => {
  const peer = await startPeer();
  const failure = (options: Partial<EppClientOptions>) => expect(clientOf(peer, options).send(write)).rejects;
  const notSent = (reason: unknown) => ({ name: "NotSentError", reason });
  await failure({ certificate: stranger.cert }).toMatchObject(notSent("tls"));
  await failure({ clientCertificate: stranger.cert, clientKey: stranger.private }).toMatchObject(
    notSent(expect.stringMatching(/tls|greeting/)),
  );
  await failure({ beforeSend: () => Promise.reject(new Error("Paused.")) }).toMatchObject(notSent("held"));

  const wrong = clientOf(peer, { password: "not-the-password" });
  const all = await Promise.all([1, 2, 3].map(() => wrong.send(write).catch((error) => error)));
  expect(all).toMatchObject(Array(3).fill({ ...notSent("login"), code: 2200 }));
  expect(peer.logins).toHaveLength(1);
  expect(peer.commands).toEqual([]);

  const cut = await startPeer(undefined, { login: ({ socket }) => void socket.destroy() });
  await failure(cut.options).toMatchObject(notSent("connection"));
  const full = await startPeer(undefined, { greeting: replyXml(2502, undefined) });
  await failure(full.options).toMatchObject({ ...notSent("greeting"), code: 2502 });
  await peer.stop();
  await failure({}).toMatchObject(notSent("connection"));
  expect(() => clientOf(peer, { clientKey: stranger.private })).toThrow("the key is not the certificate's");
});

test.for<[string, (received: Received) => string | undefined]>([
  ["cut", ({ socket }) => void socket.destroy()],
  ["cut", ({ socket, id }) => void socket.end(frame(replyXml(1000, id)).subarray(0, 50))],
  ["too-large", ({ socket }) => void socket.write(Buffer.from([0x7f, 0, 0, 0]))],
  ["malformed", () => "<epp"],
  ["malformed", () => greetingXml()],
  ["other-request", () => replyXml(1000, "someone-else")],
  ["other-request", () => replyXml(2400, undefined)],
])("a write whose reply is %s (%#) is unknown, is not resent, and spoils nothing after it", async ([reason, spoil]) => {
  const peer = await startPeer((received) =>
    peer.commands.length === 1 ? spoil(received) : replyXml(1000, received.id),
  );
  const client = clientOf(peer);
  const replies: string[] = [];
  const error = await client.send(write, { onReply: (xml) => void replies.push(xml) }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "NoAnswerError", reason });
  expect(peer.commands).toEqual([error.exchange.request]);
  expect(replies).toEqual(/cut|large/.test(reason) ? [] : [error.exchange.reply]);
  expect(inspect(error, { depth: 9 })).not.toContain(write.authCode);
  expect((await client.send(read)).ok).toBe(true);
  expect(peer.logins).toHaveLength(2);
});

test("a reply that never comes is a time-out", async () => {
  const peer = await startPeer(() => undefined);
  const client = clientOf(peer);
  await client.connect();
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const outcome = client.send(write).catch((error) => error);
  await eventually(() => expect(peer.commands).toHaveLength(1));
  vi.advanceTimersByTime(60_000);
  expect(await outcome).toMatchObject({ name: "NoAnswerError", reason: "timeout" });
});

test("a read on a connection that is cut is tried once more, and only once", async () => {
  const peer = await startPeer(({ socket, id }) =>
    peer.commands.length === 2 ? replyXml(1000, id) : void socket.destroy(),
  );
  const client = clientOf(peer);
  expect((await client.send(read)).ok).toBe(true);
  await expect(client.send(read)).rejects.toMatchObject({ name: "NoAnswerError", reason: "cut" });
  expect(peer.commands).toHaveLength(4);
});

test("the request is recorded before it leaves, and a connection lost meanwhile is replaced", async () => {
  const peer = await startPeer();
  const ended = vi.fn();
  const client = clientOf(peer, {
    log: { debug: (_, message) => message.endsWith("ended") && ended(), info() {}, warn() {} },
  });
  await expect(client.send(write, { onRequest: () => Promise.reject(new Error("No disk.")) })).rejects.toMatchObject({
    reason: "held",
  });
  const recorded: string[] = [];
  const onRequest = async (xml: string) => {
    recorded.push(xml);
    for (const socket of peer.sockets) socket.destroy();
    await eventually(() => expect(ended).toHaveBeenCalled());
  };
  expect((await client.send(write, { onRequest })).ok).toBe(true);
  expect(peer.commands).toEqual(recorded);
  await expect(client.send(write, { onReply: () => Promise.reject(new Error("No disk.")) })).rejects.toMatchObject({
    name: "NoAnswerError",
  });
});

test("the pool grows to its limit, which can be changed", async () => {
  const { open, script } = gate();
  const peer = await startPeer(script);
  const client = clientOf(peer, { maxConnections: 2 });
  const ids = Array.from({ length: 12 }, (_, index) => `command-${index}`);
  const answers = Promise.all(ids.map((clientTransactionId) => client.send({ ...read, clientTransactionId })));
  await eventually(() => expect(peer.commands).toHaveLength(2));
  client.setLimits({ maxConnections: 3 });
  await eventually(() => expect(peer.commands).toHaveLength(3));
  open();
  expect((await answers).map(({ response }) => response.clientTransactionId)).toEqual(ids);
  expect(peer.logins).toHaveLength(3);
  client.setLimits({ maxConnections: 1 });
  await eventually(() => expect([peer.sockets.size, peer.logouts.length]).toEqual([1, 2]));
});

test("commands share the connections there are when the registry allows no more", async () => {
  const { open, script } = gate();
  const peer = await startPeer(script, { login: ({ id }) => replyXml(peer.logins.length === 1 ? 1000 : 2502, id) });
  const client = clientOf(peer);
  const answers = Promise.all([1, 2, 3].map(() => client.send(write)));
  await eventually(() => expect([peer.logins.length, peer.sockets.size]).toEqual([2, 1]));
  open();
  expect((await answers).map(({ ok }) => ok)).toEqual([true, true, true]);
  expect(peer.logins).toHaveLength(2);
});

test("an idle connection is sent hellos, and an old one is replaced", async () => {
  const peer = await startPeer();
  const client = clientOf(peer, { keepAliveMs: 5, maxConnections: 1 });
  await client.connect();
  await eventually(() => expect(peer.hellos.length).toBeGreaterThan(2));
  await client.send(read);
  expect(peer.logins).toHaveLength(1);
  client.setLimits({ maxAgeMs: 1 });
  await client.send(read);
  expect(peer.logins).toHaveLength(2);
});

test("a client that is never closed does not hold its process open", async () => {
  const peer = await startPeer();
  const program = `
    import { EppClient } from "./lib/registry/protocols/epp/index.ts";
    const { response } = await new EppClient(JSON.parse(process.argv[1])).send({ type: "poll:request" });
    console.log(String(response.code));`;
  const flags = ["--import", "tsx", "--input-type=module", "--eval", program, JSON.stringify(peer.options)];
  expect((await promisify(execFile)(process.execPath, flags)).stdout).toBe("1000\n");
});

test("a new password is used from then on", async () => {
  const peer = await startPeer(undefined, { login: ({ id }) => replyXml(1000, id) });
  const client = clientOf(peer);
  await client.changePassword("Another-sixteen2");
  await client.connect();
  expect(peer.logins[0]).toContain(`<pw>${password}</pw><newPW>Another-sixteen2</newPW>`);
  expect(peer.logins[1]).toContain("<pw>Another-sixteen2</pw><options>");
});

test("written XML gets an id in its own prefix, and may be for an object that we do not know", async () => {
  const peer = await startPeer();
  const client = clientOf(peer);
  const { response } = await client.sendXml(
    `<e:epp xmlns:e="${ietf}epp-1.0"><e:command><e:info><info xmlns="urn:other"/></e:info></e:command></e:epp>`,
  );
  expect(peer.commands[0]).toContain(`</e:info><e:clTRID>${response.clientTransactionId}</e:clTRID>`);
  await expect(client.sendXml(epp('<command><poll op="ack"/></command>'))).rejects.toThrow("msgID is missing");
});
