"use client";

import { type ReactNode, useEffect, useRef } from "react";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { NO_ANSWER, usePlainAction } from "@/components/ui/form/use-plain-action";
import { Input } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { roleDuties, roleNames, roles } from "@/lib/office/access/roles";
import { submitSignIn } from "@/server/actions/office/sign-in";

/** A plain form, unlike the others, so that it works before scripts load and password managers can fill it. */
export function SignInForm({ next, oneClick }: { next: string; oneClick: boolean }): ReactNode {
  const [state, submit, pending] = usePlainAction(submitSignIn, { email: "" }, ({ email = "" }) => ({
    email,
    error: NO_ANSWER,
  }));
  const password = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (state.error && state.email) password.current?.focus();
  }, [state]);

  return (
    <div className="space-y-5">
      {state.error && <Notice tone="danger">{state.error}</Notice>}
      {oneClick && (
        <form action={submit} className="space-y-3 border-b pb-6">
          <input type="hidden" name="next" value={next} />
          <p className="text-muted">This is a sandbox on your own machine. Pick a role to look around.</p>
          <div className="grid grid-cols-2 gap-2">
            {roles.map((role) => (
              <button
                key={role}
                name="role"
                value={role}
                disabled={pending}
                className="flex flex-col rounded-lg border border-line-strong px-3 py-2.5 text-left hover:border-accent hover:bg-accent-soft"
              >
                <span className="block font-medium">
                  <span className="sr-only">Sign in as </span>
                  {roleNames[role]}
                </span>
                <span className="block text-xs text-muted">{roleDuties[role]}</span>
              </button>
            ))}
          </div>
        </form>
      )}
      <form action={submit} className="space-y-4">
        <input type="hidden" name="next" value={next} />
        <Field label="Email">
          {(control) => (
            <Input {...control} name="email" type="email" autoComplete="username" required defaultValue={state.email} />
          )}
        </Field>
        <Field label="Password">
          {(control) => (
            <Input
              {...control}
              ref={password}
              name="password"
              type="password"
              autoComplete="current-password"
              required
            />
          )}
        </Field>
        <Button type="submit" variant={oneClick ? "secondary" : "primary"} busy={pending} className="w-full">
          Sign in
        </Button>
      </form>
    </div>
  );
}
