import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { getPortal } from "@/app/_server/portal";
import { currentStaff } from "@/app/_server/require-staff";
import { SignInForm } from "@/components/access/sign-in-form";
import { Logo } from "@/components/shell/logo";
import type { SearchParams } from "@/components/ui/href";
import { offersOneClick } from "@/lib/access/one-click";
import { returnPath } from "@/lib/access/return-path";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const next = returnPath((await searchParams).next);
  if (await currentStaff()) redirect(next);
  return (
    <main className="mx-auto flex min-h-dvh w-full max-w-md flex-col justify-center gap-6 px-4 py-10">
      <div className="flex justify-center">
        <Logo />
      </div>
      <div className="rounded-xl border bg-surface p-6 shadow-card sm:p-8">
        <h1 className="mb-5 text-xl font-semibold tracking-tight">Sign in</h1>
        <SignInForm next={next} oneClick={await offersOneClick(getPortal())} />
      </div>
    </main>
  );
}
