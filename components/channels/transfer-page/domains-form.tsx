import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { verbatim } from "@/components/ui/input";
import { type Fields, MAX_DOMAINS, type Pair } from "@/lib/channels/transfer-page/draft";
import { aCode, capitalise } from "@/lib/portfolio/domains/code-words";
import { StepButtons, StepForm, Text } from "./step";

export function DomainsForm({
  draft,
  pairs,
  errors,
  codeLabel,
}: {
  draft: string;
  pairs: Pair[];
  errors: Fields;
  codeLabel: string;
}): ReactNode {
  const several = pairs.length > 1;
  return (
    <StepForm stage="domains" draft={draft} errors={errors}>
      {pairs.map(({ name, udai }, row) => {
        const form = { errors, values: { [`name.${row}`]: name, [`udai.${row}`]: udai } };
        const remove = (
          <Button type="submit" name="remove" value={row} size="sm" variant="ghost" formNoValidate>
            Remove<span className="sr-only"> domain {row + 1}</span>
          </Button>
        );
        return (
          <Card key={row} title={several ? `Domain ${row + 1}` : undefined} actions={remove}>
            <div className="grid gap-4 sm:grid-cols-[3fr_2fr]">
              <Text
                name={`name.${row}`}
                label="Domain name"
                hint={row === 0 && "Such as example.co.nz"}
                inputMode="url"
                {...verbatim}
                {...form}
              />
              <Text
                name={`udai.${row}`}
                label={capitalise(codeLabel)}
                hint={row === 0 && "The code from your present provider. Capital letters matter."}
                className="font-mono"
                {...verbatim}
                {...form}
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
      <StepButtons next="Continue" />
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
