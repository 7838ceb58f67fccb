"use server";

import { setTimeout as wait } from "node:timers/promises";
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { z } from "zod";
import {
  choosePassword,
  chosenPasswordInput,
  mailPasswordReset,
  resetRequestInput,
} from "@/lib/office/access/account-links";
import { passSecondStep } from "@/lib/office/access/pass-second-step";
import { returnPath } from "@/lib/office/access/return-path";
import { revokeSessions } from "@/lib/office/access/sessions";
import { clientAddress } from "@/lib/platform/abuse/client-address";
import { href } from "@/lib/platform/href";
import { Problem } from "@/lib/platform/problem";
import { signIn, SignInRefused, signOut } from "@/server/auth";
import { getPortal } from "@/server/portal";
import { plainAction } from "@/server/registrant-action";
import { currentSession, currentStaff } from "@/server/require-staff";

/** Longer than the work takes, so that the time taken does not tell who has an account. */
const ANSWER_MS = 400;

const next = z.unknown().optional().transform(returnPath);

async function signInBy(provider: "role" | "password", credentials: object): Promise<void> {
  try {
    await signIn(provider, { ...credentials, redirect: false, redirectTo: "/" });
  } catch (error) {
    throw error instanceof SignInRefused ? new Problem(error.reason) : error;
  }
}

const signInInput = z.object({
  next,
  role: z.string().optional(),
  email: z.string().default(""),
  password: z.string().default(""),
});

export const submitSignIn = plainAction(signInInput, async (_portal, { next, role, email, password }) => {
  if (!role && !email.trim()) throw new Problem("Enter your email address.", { field: "email" });
  if (!role && !password) throw new Problem("Enter your password.", { field: "password" });
  await (role ? signInBy("role", { role }) : signInBy("password", { email, password }));
  // That page sends them on to any step that they still owe.
  return next;
});

export const submitCode = plainAction(
  z.object({ next, code: z.string().default("") }),
  async (portal, { next, code }) => {
    const session = await currentSession();
    if (!session) return href("/sign-in", { next, said: "late" });
    await passSecondStep(portal, session.id, code);
    return next;
  },
);

export const askForReset = plainAction(resetRequestInput, async (portal, input) => {
  await Promise.all([wait(ANSWER_MS), mailPasswordReset(portal, clientAddress(await headers()), input)]);
  return "/sign-in/forgot?sent=1";
});

export const submitPassword = plainAction(chosenPasswordInput, async (portal, input) => {
  await choosePassword(portal, clientAddress(await headers()), input);
  // The browser may be signed in as somebody else, such as the admin who sent the link.
  await signOut({ redirect: false, redirectTo: "/" });
  return "/sign-in?said=password";
});

export async function signOutHere(): Promise<void> {
  await signOut({ redirect: false, redirectTo: "/" });
  redirect("/sign-in");
}

export async function signOutEverywhere(): Promise<void> {
  const staff = await currentStaff();
  if (staff) await revokeSessions(getPortal(), staff.id);
  await signOutHere();
}
