"use server";

import { redirect } from "next/navigation";
import { signIn, SignInRefused, signOut } from "@/app/_server/auth";
import { getPortal } from "@/app/_server/portal";
import { currentStaff } from "@/app/_server/require-staff";
import { returnPath } from "@/lib/access/return-path";
import { revokeSessions } from "@/lib/access/sessions";

export interface SignInState {
  email: string;
  error?: string;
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
  redirect(returnPath(form.get("next")));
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
