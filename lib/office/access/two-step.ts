import { encode } from "uqr";
import { z } from "zod";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { isTwoStepRequired } from "./access-policy";
import { auditOwn } from "./audit-own";
import { newRecoveryCodes, newTotpSecret, stepOf, totpUri, wrongCode } from "./codes";
import type { Staff } from "./sessions";

export const enrolmentInput = z.object({
  code: z.string("Enter the code.").min(1, "Enter the code.").max(100, "A code has six digits."),
});

export const twoStepOff = { sealedTotp: null, totpStep: 0, recoveryHashes: [] };

export interface Enrolment {
  /** For typing in by hand. */
  secret: string;
  /** The QR code's dark squares, as an SVG path on a grid of this size. */
  qr: { size: number; path: string };
}

export interface RecoveryCodes {
  codes: string[];
}

export interface TwoStepState {
  on: boolean;
  required: boolean;
  codesLeft: number;
}

function drawQr(text: string): Enrolment["qr"] {
  const { size, data } = encode(text, { ecc: "M", border: 4 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  return { size, path: squares.join("") };
}

export async function readTwoStep(platform: Platform, { id }: Staff): Promise<TwoStepState> {
  const { sealedTotp, recoveryHashes } = await platform.db.user.findUniqueOrThrow({ where: { id } });
  return { on: sealedTotp !== null, required: await isTwoStepRequired(platform), codesLeft: recoveryHashes.length };
}

/** Offers a secret, which only this session can take up. Any present authenticator works until it does. */
export async function beginEnrolment(platform: Platform, actor: Staff, sessionId: string): Promise<Enrolment> {
  const secret = newTotpSecret();
  await platform.db.session.updateMany({
    where: { id: sessionId, userId: actor.id },
    data: { sealedTotpDraft: platform.secrets.seal(secret) },
  });
  // A colon would end the issuer's name early.
  const issuer = `Rehita ${(await readPublicSite(platform)).name.replaceAll(":", " ")}`.trim();
  return { secret, qr: drawQr(totpUri(secret, issuer, actor.email)) };
}

/** Turns two-step sign-in on, once a code shows that the app has the secret, and ends the user's other sessions. */
export async function finishEnrolment(
  { db, clock, secrets }: Platform,
  actor: Staff,
  { code }: z.output<typeof enrolmentInput>,
  sessionId: string,
): Promise<RecoveryCodes> {
  const at = await clock.now();
  const { codes, recoveryHashes } = newRecoveryCodes(actor.id);
  const lost = new Problem("This set-up is no longer open. Reload the page and start again.");
  await db.$transaction(async (tx) => {
    const sealedTotp = (await tx.session.findUnique({ where: { id: sessionId, userId: actor.id } }))?.sealedTotpDraft;
    if (!sealedTotp) throw lost;
    const totpStep = stepOf(secrets.open(sealedTotp), code, clock.real());
    if (totpStep === undefined) throw wrongCode();
    await tx.user.update({ where: { id: actor.id }, data: { sealedTotp, totpStep, recoveryHashes } });
    const { count } = await tx.session.updateMany({
      where: { id: sessionId, sealedTotpDraft: sealedTotp },
      data: { sealedTotpDraft: null, passedCode: true },
    });
    if (count === 0) throw lost;
    await tx.session.deleteMany({ where: { userId: actor.id, id: { not: sessionId } } });
    await auditOwn(tx, at, actor, "user.twoStep", "Set up two-step sign-in");
  });
  return { codes };
}

/** The old ones stop working. */
export async function renewRecoveryCodes({ db, clock }: Platform, actor: Staff): Promise<RecoveryCodes> {
  const at = await clock.now();
  const { codes, recoveryHashes } = newRecoveryCodes(actor.id);
  await db.$transaction(async (tx) => {
    const where = { id: actor.id, sealedTotp: { not: null } };
    const { count } = await tx.user.updateMany({ where, data: { recoveryHashes } });
    if (count === 0) throw new Problem("Set up two-step sign-in first.");
    await auditOwn(tx, at, actor, "user.twoStep", "Made new recovery codes");
  });
  return { codes };
}

export async function turnOffTwoStep({ db, clock }: Platform, actor: Staff, sessionId: string): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    if (await isTwoStepRequired({ db: tx })) throw new Problem("An admin requires two-step sign-in of everyone.");
    const { count } = await tx.user.updateMany({
      where: { id: actor.id, sealedTotp: { not: null } },
      data: twoStepOff,
    });
    if (count === 0) return;
    // One that still owes a code would otherwise be let in.
    await tx.session.deleteMany({ where: { userId: actor.id, id: { not: sessionId } } });
    await auditOwn(tx, at, actor, "user.twoStep", "Turned off two-step sign-in");
  });
}
