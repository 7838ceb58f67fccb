import { z } from "zod";
import { queueMail } from "@/lib/office/mail/queue-mail";
import { type PublicSite, readPublicSite } from "@/lib/office/public-site/read-public-site";
import { networkOf } from "@/lib/platform/abuse/client-address";
import { spend, throttle } from "@/lib/platform/abuse/limit";
import { audit } from "@/lib/platform/audit";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { hashToken, newToken } from "@/lib/platform/tokens";
import { emailInput } from "@/lib/registry/contacts/contact-input";
import { ownPath } from "./own-path";
import { actorOf, customersAt, SESSION_HOURS } from "./sessions";

export const LINK_MINUTES = 20;
/** The limit for an address. Whoever reaches it has left the holder this many links that work, so nobody is shut out. */
const LIVE_LINKS = 3;
const PER_CLIENT = { tries: 20, minutes: 15 };

export const linkRequestInput = z.object({ email: emailInput, next: z.string().optional() });

async function requireOpen(platform: Platform): Promise<PublicSite> {
  const site = await readPublicSite(platform);
  if (!site.open) throw new Problem("This page is not open yet.");
  return site;
}

/** It answers the same whether or not the address is a customer's. */
export async function mailSignInLink(
  platform: Platform,
  clientAddress: string,
  input: z.output<typeof linkRequestInput>,
): Promise<void> {
  const site = await requireOpen(platform);
  await spend(platform, [{ name: "sign-in links by client", key: networkOf(clientAddress), ...PER_CLIENT }]);
  const email = input.email.toLowerCase();
  const next = ownPath(input.next);
  const now = platform.clock.real();
  await platform.db.$transaction(async (tx) => {
    await lock(tx, "sign-in links", email);
    const [customer] = await customersAt(tx, email);
    const live = await tx.signInLink.count({ where: { email, expiresAt: { gt: now } } });
    if (!customer || live >= LIVE_LINKS) return;

    const { token, tokenHash } = newToken();
    const expiresAt = new Date(now.getTime() + LINK_MINUTES * 60_000);
    await tx.signInLink.create({ data: { tokenHash, email, expiresAt } });
    await queueMail(
      { platform, tx },
      {
        to: customer.email,
        subject: `Sign in to ${site.name}`,
        paragraphs: [
          `Use this link to look after your domains. It works once, within ${LINK_MINUTES} minutes.`,
          "Do not pass it on: whoever has it can change your domains. If you did not ask for it, you need do nothing.",
        ],
        action: {
          label: "Sign in",
          url: `${site.baseUrl}/my/sign-in/${token}${next ? `?next=${encodeURIComponent(next)}` : ""}`,
        },
        about: { customerId: customer.id },
        expiresAt,
      },
    );
  });
}

/** Looks without spending, as a mail scanner's visit must. */
export async function isLinkLive({ db, clock }: Platform, token: string): Promise<boolean> {
  return (await db.signInLink.count({ where: { tokenHash: hashToken(token), expiresAt: { gt: clock.real() } } })) > 0;
}

/** Spends a link, and any others for its address. Gives the token for the session's cookie. */
export async function spendLink(platform: Platform, clientAddress: string, token: string): Promise<string> {
  await requireOpen(platform);
  const { db, clock } = platform;
  const [at, now] = [await clock.now(), clock.real()];
  return throttle(platform, [{ name: "dead links by client", key: networkOf(clientAddress), ...PER_CLIENT }], () =>
    db.$transaction(async (tx) => {
      const tokenHash = hashToken(token);
      const spent = await tx.$queryRaw<{ tokenHash: string; email: string }[]>`
        DELETE FROM "SignInLink"
        WHERE email = (SELECT email FROM "SignInLink" WHERE "tokenHash" = ${tokenHash} AND "expiresAt" > ${now})
        RETURNING "tokenHash", email`;
      const email = spent.find((link) => link.tokenHash === tokenHash)?.email;
      const customerIds = email ? (await customersAt(tx, email)).map(({ id }) => id) : [];
      if (!email || customerIds.length === 0) throw new Problem("This link has been used, or has expired.");

      const session = newToken();
      const expiresAt = new Date(now.getTime() + SESSION_HOURS * 3_600_000);
      await tx.registrantSession.create({ data: { tokenHash: session.tokenHash, email, expiresAt } });
      const entry = { at, actor: actorOf({ email, customerIds }), event: "customer.signIn" };
      await audit(
        tx,
        ...customerIds.map((id) => ({ ...entry, subject: `customer:${id}`, summary: "Signed in to My domains" })),
      );
      return session.token;
    }),
  );
}
