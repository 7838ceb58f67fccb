import clsx from "clsx";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Link } from "@/components/ui/link";
import { Money } from "@/components/ui/money";
import type { BridgeStep } from "@/lib/platform/database";
import { spellNumber } from "@/lib/platform/spell-count";
import type { Period } from "@/lib/reconciliation/matching/period";
import type { Bridge } from "@/lib/reconciliation/matching/read-bridge";
import { needsPerson, steps } from "@/lib/reconciliation/matching/steps";
import { periodHref } from "./period-href";
import { SignedMoney } from "./signed-money";

const first = "py-2 pr-3 pl-4 text-left sm:pl-5";
const figure = "py-2 pr-4 text-right tabular-nums sm:pr-5";
const lesser = `${figure} text-muted max-md:hidden`;

function Total({ label, cents }: { label: string; cents: number }): ReactNode {
  return (
    <tr className="h-12 border-t text-[0.9375rem] font-semibold">
      <th scope="row" className={clsx(first, "font-semibold")}>
        {label}
      </th>
      <td colSpan={3} className="max-md:hidden" />
      <td className={figure}>
        <Money cents={cents} />
      </td>
    </tr>
  );
}

export function BridgeTable({
  period,
  bridge,
  shown,
}: {
  period: Period;
  bridge: Bridge;
  shown?: BridgeStep;
}): ReactNode {
  return (
    <table aria-label="Bridge" className="w-full">
      <thead>
        <tr className="h-9 bg-sunken text-xs text-muted">
          <th scope="col" className={clsx(first, "font-medium")}>
            Step
          </th>
          {["Items", "Registry", "Yours", "Amount"].map((header) => (
            <th key={header} scope="col" className={clsx(header === "Amount" ? figure : lesser, "font-medium")}>
              {header}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        <Total label="The registry billed" cents={bridge.registryCents} />
        {bridge.steps.map(({ step, cases, unresolved, registryCents, oursCents, cents }) => (
          <tr
            key={step}
            className={clsx(
              "h-10 border-t",
              step === shown ? "bg-sunken shadow-[inset_3px_0_var(--color-accent)]" : "hover:bg-sunken",
            )}
          >
            <th scope="row" className={clsx(first, "font-normal sm:pl-8")}>
              <span className="flex flex-wrap items-center gap-x-2">
                <Link
                  href={`${periodHref(period, { step })}#lines`}
                  aria-current={step === shown ? "true" : undefined}
                  className="link py-0.5"
                >
                  {steps[step].label}
                </Link>
                {needsPerson(step) && unresolved > 0 && (
                  <Badge tone="warning">{spellNumber(unresolved)} to settle</Badge>
                )}
              </span>
            </th>
            <td className={lesser}>{spellNumber(cases)}</td>
            <td className={lesser}>
              <Money cents={registryCents} />
            </td>
            <td className={lesser}>
              <Money cents={oursCents} />
            </td>
            <td className={figure}>
              <SignedMoney cents={cents} />
            </td>
          </tr>
        ))}
        <Total label="Customers were charged" cents={bridge.oursCents} />
      </tbody>
    </table>
  );
}
