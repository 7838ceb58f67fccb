"use server";

import { setTimeout as wait } from "node:timers/promises";
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { ZodError } from "zod";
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
import { currentSession, currentStaff } from "@/server/require-staff";

/** Longer than the work takes, so that the time taken does not tell who has an account. */
const ANSWER_MS = 400;

interface SignInState {
  email: string;
  error?: string;
}

export interface StepState {
  error?: string;
  field?: string;
  email?: string;
}

export async function submitSignIn(_previous: SignInState, form: FormData): Promise<SignInState> {
  const text = (name: string): string => String(form.get(name) ?? "");
  const email = text("email");
  try {
    if (form.has("role")) await signIn("role", { role: text("role"), redirect: false, redirectTo: "/" });
    else await signIn("password", { email, password: text("password"), redirect: false, redirectTo: "/" });
  } catch (error) {
    if (error instanceof SignInRefused) return { email, error: error.reason };
    return { email, error: "The portal could not check your sign-in. Try again; its log has the details." };
  }
  // That page sends them on to any step that they still owe.
  redirect(returnPath(form.get("next")));
}

/** `perform` gives the path to go to next. */
async function step(perform: () => Promise<string>, kept: StepState = {}): Promise<StepState> {
  let next: string;
  try {
    next = await perform();
  } catch (err) {
    if (err instanceof Problem) return { ...kept, error: err.message, field: err.field };
    if (err instanceof ZodError) return { ...kept, error: err.issues[0]?.message, field: err.issues[0]?.path.join() };
    getPortal().log.error({ err }, "A step of signing in failed");
    return { ...kept, error: "Something went wrong in the portal. Try again; its log has the details." };
  }
  redirect(next);
}

export async function submitCode(_previous: StepState, form: FormData): Promise<StepState> {
  return step(async () => {
    const session = await currentSession();
    if (!session) return href("/sign-in", { next: returnPath(form.get("next")), said: "late" });
    await passSecondStep(getPortal(), session.id, String(form.get("code") ?? ""));
    return returnPath(form.get("next"));
  });
}

export async function askForReset(_previous: StepState, form: FormData): Promise<StepState> {
  const email = String(form.get("email") ?? "");
  return step(
    async () => {
      const input = resetRequestInput.parse({ email });
      await Promise.all([wait(ANSWER_MS), mailPasswordReset(getPortal(), clientAddress(await headers()), input)]);
      return "/sign-in/forgot?sent=1";
    },
    { email },
  );
}

export async function submitPassword(_previous: StepState, form: FormData): Promise<StepState> {
  return step(async () => {
    const input = chosenPasswordInput.parse(Object.fromEntries(form));
    await choosePassword(getPortal(), clientAddress(await headers()), input);
    // The browser may be signed in as somebody else, such as the admin who sent the link.
    await signOut({ redirect: false, redirectTo: "/" });
    return "/sign-in?said=password";
  });
}

export async function signOutHere(): Promise<void> {
  await signOut({ redirect: false, redirectTo: "/" });
  redirect("/sign-in");
}

export async function signOutEverywhere(): Promise<void> {
  const staff = await currentStaff();
  if (staff) await revokeSessions(getPortal(), staff.id);
  await signOutHere();
}
