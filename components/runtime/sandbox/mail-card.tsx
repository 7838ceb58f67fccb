import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { NzDate } from "@/components/ui/nz-date";
import type { CaughtMail } from "@/lib/runtime/sandbox/mail";

/** A line that is one of the portal's own addresses becomes a link. */
function MailText({ text, baseUrl }: { text: string; baseUrl: string }): ReactNode {
  return text
    .trim()
    .split(/^(https?:\/\/\S+)$/m)
    .map((part, index) =>
      index % 2 === 1 && part.startsWith(`${baseUrl}/`) ? (
        <a key={index} href={part} className="link">
          {part}
        </a>
      ) : (
        part
      ),
    );
}

export function MailCard({
  mail,
  baseUrl,
  goesOut,
}: {
  mail: CaughtMail[];
  baseUrl: string;
  goesOut: boolean;
}): ReactNode {
  const description = goesOut
    ? "SMTP_URL is set, so new mail really goes out, and does not show here."
    : "The latest that the portal has sent. None of it leaves the sandbox. Reload the page to see more.";
  return (
    <Card title="Mail" description={description} flush>
      {mail.length === 0 && (
        <p className="px-4 py-5 text-muted sm:px-5">
          Nothing yet. Ask for a link at{" "}
          <a className="link" href="/my/sign-in">
            My domains
          </a>
          , with a customer’s address.
        </p>
      )}
      {mail.map(({ id, at, to, subject, text }, index) => (
        <details key={id} open={index === 0} className="not-first:border-t">
          <summary className="px-4 py-2.5 wrap-anywhere -outline-offset-2 hover:bg-sunken sm:px-5">
            <span className="font-medium">{subject}</span>{" "}
            <span className="text-muted">
              to {to.join(", ")}, <NzDate value={at} time />
            </span>
          </summary>
          <p className="bg-sunken px-4 py-3 wrap-anywhere whitespace-pre-wrap sm:px-5">
            <MailText text={text} baseUrl={baseUrl} />
          </p>
        </details>
      ))}
    </Card>
  );
}
