import { type ComponentProps, type ReactNode, useId } from "react";
import { FieldError } from "./field";
import { Checkbox } from "./input";

/** A checkbox, tied to its error. */
export function CheckField({ error, ...box }: { error?: string } & ComponentProps<typeof Checkbox>): ReactNode {
  const errorId = useId();
  return (
    <div className="space-y-1.5">
      <Checkbox {...box} aria-invalid={error ? true : undefined} aria-describedby={error && errorId} />
      {error && <FieldError id={errorId}>{error}</FieldError>}
    </div>
  );
}
