import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { PlainText } from "@/components/ui/form/plain-form";
import { verbatim } from "@/components/ui/input";
import { MAX_DOMAINS, type Pair, type TransferDraft } from "@/lib/channels/transfer-page/draft";
import { aCode, capitalise } from "@/lib/portfolio/domains/code-words";
import { StepForm } from "./step";

export function DomainsForm(props: { draft?: TransferDraft; pairs: Pair[]; codeLabel: string }): ReactNode {
  const { draft, pairs, codeLabel } = props;
  const several = pairs.length > 1;
  const rows = pairs.flatMap((pair, row) =>
    (["name", "udai"] as const).map((of) => [`${of}.${row}`, pair[of]] as const),
  );
  return (
    <StepForm stage="domains" draft={draft} initial={Object.fromEntries(rows)} submit="Continue">
      {pairs.map((_, row) => {
        const remove = (
          <Button type="submit" name="remove" value={row} size="sm" variant="ghost">
            Remove<span className="sr-only"> domain {row + 1}</span>
          </Button>
        );
        return (
          <Card key={row} title={several ? `Domain ${row + 1}` : undefined} actions={remove}>
            <div className="grid gap-4 sm:grid-cols-[3fr_2fr]">
              <PlainText
                name={`name.${row}`}
                label="Domain name"
                hint={row === 0 && "Such as example.co.nz"}
                inputMode="url"
                {...verbatim}
              />
              <PlainText
                name={`udai.${row}`}
                label={capitalise(codeLabel)}
                hint={row === 0 && "The code from your present provider. Capital letters matter."}
                className="font-mono"
                {...verbatim}
              />
            </div>
          </Card>
        );
      })}
      {pairs.length < MAX_DOMAINS ? (
        <Button type="submit" name="add" icon={Plus} className="self-start">
          Add another domain
        </Button>
      ) : (
        <p className="text-sm text-muted">A form takes {MAX_DOMAINS} domains. Send these, then start another.</p>
      )}
    </StepForm>
  );
}

export function CodeHelp({ label, validDays }: { label: string; validDays: number }): ReactNode {
  return (
    <section className="space-y-2 border-t pt-5 text-sm text-muted">
      <h2 className="text-base font-semibold text-ink">What is {aCode(label)}?</h2>
      <p>
        It is a short code of letters and digits that proves a domain is yours to move. Some providers call it an
        authorisation, transfer or EPP code.
      </p>
      <h2 className="pt-2 text-base font-semibold text-ink">How do I get one?</h2>
      <p>
        Ask the company that you pay for the domain, or look in your account with them. They must give it to you free of
        charge. {validDays > 0 ? `It works for ${validDays} days, and each` : "Each"} new one replaces the last.
      </p>
    </section>
  );
}
