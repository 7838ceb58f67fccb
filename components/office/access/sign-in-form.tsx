import type { ReactNode } from "react";
import { PlainForm, PlainText } from "@/components/ui/form/plain-form";
import { roleDuties, roleNames, roles } from "@/lib/office/access/roles";
import { submitSignIn } from "@/server/actions/office/sign-in";

export function SignInForm({ next, oneClick }: { next: string; oneClick: boolean }): ReactNode {
  return (
    <div className="space-y-5">
      {oneClick && (
        <PlainForm action={submitSignIn} hidden={{ next }}>
          <p className="text-muted">This is a sandbox on your own machine. Pick a role to look around.</p>
          <div className="-mt-2 grid grid-cols-2 gap-2 border-b pb-6">
            {roles.map((role) => (
              <button
                key={role}
                name="role"
                value={role}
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
        </PlainForm>
      )}
      <PlainForm
        action={submitSignIn}
        hidden={{ next }}
        initial={{ email: "", password: "" }}
        submit="Sign in"
        variant={oneClick ? "secondary" : "primary"}
        wide
      >
        <PlainText name="email" label="Email" type="email" autoComplete="username" required />
        <PlainText name="password" label="Password" type="password" autoComplete="current-password" required />
      </PlainForm>
    </div>
  );
}
