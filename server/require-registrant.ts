import "server-only";
import { cookies, headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache } from "react";
import { findOwnDomain, type OwnDomain } from "@/lib/channels/registrants/own-domains";
import { ownPath } from "@/lib/channels/registrants/own-path";
import { endSession, findRegistrant, type Registrant, SESSION_HOURS } from "@/lib/channels/registrants/sessions";
import { href } from "@/lib/platform/href";
import { ownCookie } from "@/server/own-cookie";
import { fromDatabase, getPortal } from "./portal";

async function sessionToken(): Promise<string | undefined> {
  return (await cookies()).get(ownCookie("registrant").name)?.value;
}

/** Ends the browser's session, and gives it this one in its place. */
export async function replaceSession(token: string | null): Promise<void> {
  const old = await sessionToken();
  if (old) await endSession(getPortal(), old);
  (await cookies()).set({ ...ownCookie("registrant"), value: token ?? "", maxAge: token ? SESSION_HOURS * 3_600 : 0 });
}

export const currentRegistrant = cache(async (): Promise<Registrant | null> => {
  const token = await sessionToken();
  return token ? findRegistrant(getPortal(), token) : null;
});

/** The first line of every page of My domains. */
export async function requireRegistrant(): Promise<Registrant> {
  const next = ownPath((await headers()).get("x-rehita-path"));
  return (await currentRegistrant()) ?? redirect(href("/my/sign-in", { next }));
}

/** The same for a page about one domain. Somebody else's is not found. */
export async function requireOwnPage(
  params: Promise<{ name: string }>,
): Promise<{ registrant: Registrant; domain: OwnDomain }> {
  const registrant = await requireRegistrant();
  const domain = await fromDatabase(findOwnDomain, registrant, (await params).name);
  return { registrant, domain: domain ?? notFound() };
}
