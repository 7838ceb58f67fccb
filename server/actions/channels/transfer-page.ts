"use server";

import { cookies, headers } from "next/headers";
import { z } from "zod";
import { DRAFT_SECONDS } from "@/lib/channels/transfer-page/draft";
import { postForm } from "@/lib/channels/transfer-page/post-form";
import { clientAddress } from "@/lib/platform/abuse/client-address";
import { ownCookie } from "@/server/own-cookie";
import { plainAction } from "@/server/registrant-action";

/** Longer than any field allows, so that what is cut is still refused. */
const MAX_FIELD_LENGTH = 2_001;

/** Even a refusal is kept in the draft and redirects, so that Back never lands on a page that must be posted again. */
export const sendStep = plainAction(z.object({}), async (portal, _input, fields) => {
  const form = Object.fromEntries(
    Object.entries(fields).map(([name, text]) => [name, text.slice(0, MAX_FIELD_LENGTH)]),
  );
  const jar = await cookies();
  const cookie = ownCookie("transfer");
  const visitor = { token: jar.get(cookie.name)?.value, address: clientAddress(await headers()) };
  const { path, token } = await postForm(portal, visitor, form);
  if (token) jar.set({ ...cookie, value: token, maxAge: DRAFT_SECONDS });
  return path;
});
