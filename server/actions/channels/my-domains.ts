"use server";

import { setTimeout as wait } from "node:timers/promises";
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { z } from "zod";
import {
  changeOwnContact,
  changeOwnNameServers,
  changeOwnPrivacy,
  ownContactInput,
  ownContactRemovalInput,
  ownNameServersInput,
  ownPrivacyInput,
  removeOwnContact,
} from "@/lib/channels/registrants/edit-own-domain";
import { ownPath } from "@/lib/channels/registrants/own-path";
import { issueOwnCode } from "@/lib/channels/registrants/own-transfer-code";
import {
  chooseOwnAtExpiry,
  ownAtExpiryInput,
  ownRenewalInput,
  renewOwnDomain,
} from "@/lib/channels/registrants/renew-own-domain";
import { linkRequestInput, mailSignInLink, spendLink } from "@/lib/channels/registrants/sign-in";
import type { Asked } from "@/lib/channels/registrants/submit-change";
import { domainPath } from "@/lib/channels/registrants/tell-of-change";
import { clientAddress } from "@/lib/platform/abuse/client-address";
import { href } from "@/lib/platform/href";
import { transferCodeInput } from "@/lib/portfolio/domains/issue-transfer-code";
import { plainAction, registrantAction } from "@/server/registrant-action";
import { replaceSession } from "@/server/require-registrant";

/** Longer than the work takes, so that the time taken does not tell a customer's address from another. */
const ANSWER_MS = 400;

export const askForLink = plainAction(linkRequestInput, async (portal, input) => {
  const address = clientAddress(await headers());
  await Promise.all([wait(ANSWER_MS), mailSignInLink(portal, address, input)]);
  return href("/my/sign-in", { sent: 1, next: ownPath(input.next) });
});

const linkInput = z.object({ token: z.string(), next: z.string().optional() });

export const signInByLink = plainAction(linkInput, async (portal, { token, next }) => {
  await replaceSession(await spendLink(portal, clientAddress(await headers()), token));
  return ownPath(next) ?? "/my";
});

export async function signOut(): Promise<void> {
  await replaceSession(null);
  redirect("/my/sign-in");
}

const toDomain = ({ name, operationId }: Asked): string => href(domainPath(name), { change: operationId });

export const saveNameServers = registrantAction(ownNameServersInput, changeOwnNameServers, toDomain);
export const saveContact = registrantAction(ownContactInput, changeOwnContact, toDomain);
export const removeContact = registrantAction(ownContactRemovalInput, removeOwnContact, toDomain);
export const savePrivacy = registrantAction(ownPrivacyInput, changeOwnPrivacy, toDomain);
export const renew = registrantAction(ownRenewalInput, renewOwnDomain, toDomain);
export const saveAtExpiry = registrantAction(ownAtExpiryInput, chooseOwnAtExpiry, ({ name }) =>
  href(domainPath(name), { chosen: 1 }),
);
export const getCode = registrantAction(transferCodeInput, issueOwnCode, ({ name, operationId }) =>
  href(`${domainPath(name)}/udai`, { change: operationId }),
);
