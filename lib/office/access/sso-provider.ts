import * as oidc from "openid-client";
import { z } from "zod";
import { baseUrlOf } from "@/lib/office/public-site/read-public-site";
import { type Actor, audit } from "@/lib/platform/audit";
import { type Config, ISSUER_RULE, isIssuer, type SsoProvider } from "@/lib/platform/config";
import type { Prisma } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { mergeEdit, versionFields } from "@/lib/platform/stale-edit";
import { typedText } from "@/lib/platform/typed-text";

const PATIENCE_SECONDS = 10;

/** These stand for every organisation that uses Entra, and any of their admins could vouch for one of our users. */
const SHARED_ISSUER = /^https:\/\/login\.microsoftonline\.com\/(common|organizations|consumers)\b/i;
const OWN_TENANT = "Name your own tenant, as in https://login.microsoftonline.com/TENANT-ID/v2.0.";

export const providerInput = z.object({
  name: typedText("a name", 40),
  issuer: typedText("the issuer's address", 500)
    .transform((address) => address.replace(/\/\.well-known\/openid-configuration\/?$/, ""))
    .refine(isIssuer, `This ${ISSUER_RULE}.`)
    .refine((address) => !SHARED_ISSUER.test(address), OWN_TENANT),
  clientId: typedText("the client id", 500),
  /** Blank keeps the stored one. */
  clientSecret: z.string("Enter the client secret.").trim().max(2_000, "Keep this to 2,000 characters."),
  ...versionFields,
});

const labels = { name: "Name", issuer: "Issuer", clientId: "Client id", clientSecret: "Client secret" };

/** A provider without its secret, fit to send to a browser. */
export type ProviderView = Omit<SsoProvider, "clientSecret">;

export function callbackUrl(config: Config): string {
  return `${baseUrlOf(config)}/sign-in/sso/callback`;
}

/** The settings' provider comes before a stored one. */
export async function readProvider({ config, db, secrets }: Platform): Promise<SsoProvider | undefined> {
  if (config.ssoProvider) return config.ssoProvider;
  const sealed = (await db.accessPolicy.findFirst())?.sealedProvider;
  return sealed ? (JSON.parse(secrets.open(sealed)) as SsoProvider) : undefined;
}

export async function viewProvider(platform: Platform): Promise<ProviderView | undefined> {
  const provider = await readProvider(platform);
  return provider && { name: provider.name, issuer: provider.issuer, clientId: provider.clientId };
}

/** Asks the provider where its endpoints are. Every ID token is then checked against its published keys. */
export async function discover({ issuer, clientId, clientSecret }: SsoProvider): Promise<oidc.Configuration> {
  if (SHARED_ISSUER.test(issuer)) throw new Problem(OWN_TENANT);
  // In the body where that is offered, since providers disagree on how to decode a Basic header.
  const authenticate: oidc.ClientAuth = (server, ...request) => {
    const inBody = server.token_endpoint_auth_methods_supported?.includes("client_secret_post");
    return (inBody ? oidc.ClientSecretPost : oidc.ClientSecretBasic)(clientSecret)(server, ...request);
  };
  const url = new URL(issuer);
  return oidc.discovery(url, clientId, undefined, authenticate, {
    timeout: PATIENCE_SECONDS,
    execute: [oidc.enableNonRepudiationChecks, ...(url.protocol === "http:" ? [oidc.allowInsecureRequests] : [])],
  });
}

/** Stores a provider only if it answers as one. */
export async function saveProvider(
  platform: Platform,
  actor: Actor,
  { was, anyway, ...wanted }: z.output<typeof providerInput>,
): Promise<void> {
  refuseIfInSettings(platform);
  if (!platform.config.publicUrl && !(await isSandbox(platform))) {
    throw new Problem("The provider needs an address to send people back to. Set REHITA_URL and start Rehita again.");
  }
  const before = await readProvider(platform);
  const merged =
    before &&
    (await mergeEdit(
      platform.db,
      { was, anyway },
      { subject: "sign-in", held: { ...before, clientSecret: "" }, wanted, labels },
    ));
  // A secret that was typed goes only to the issuer that was shown beside it.
  const input = merged && !wanted.clientSecret ? merged : { ...wanted, name: merged?.name ?? wanted.name };
  const same = before?.issuer === input.issuer && before.clientId === input.clientId;
  // A stored secret is never sent to another issuer.
  const clientSecret = input.clientSecret || (same ? before.clientSecret : "");
  if (!clientSecret) throw new Problem("Enter the client secret.", { field: "clientSecret" });
  const provider = { ...input, clientSecret };
  await discover(provider).catch((cause: Error) => {
    const message = `No OpenID Connect provider answers as this issuer (${cause.message}).`;
    throw new Problem(message, { field: "issuer", cause });
  });
  const sealedProvider = platform.secrets.seal(JSON.stringify(provider));
  await store(platform, actor, { sealedProvider }, !same, `Set up single sign-on with ${input.name} (${input.issuer})`);
}

export async function removeProvider(platform: Platform, actor: Actor): Promise<void> {
  refuseIfInSettings(platform);
  if (await readProvider(platform))
    await store(platform, actor, { sealedProvider: null }, true, "Turned off single sign-on");
}

function refuseIfInSettings({ config }: Platform): void {
  if (config.ssoProvider) throw new Problem("Single sign-on is set by REHITA_OIDC_ISSUER. Change it there.");
}

async function store(
  { db, clock }: Platform,
  actor: Actor,
  data: Pick<Prisma.AccessPolicyCreateInput, "sealedProvider">,
  endsSessions: boolean,
  summary: string,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await tx.accessPolicy.upsert({ where: { id: 1 }, create: data, update: data });
    if (endsSessions) await tx.session.deleteMany({ where: { viaSso: true } });
    await audit(tx, { at, actor, event: "access.singleSignOn", subject: "sign-in", summary });
  });
}
