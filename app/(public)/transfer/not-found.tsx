import type { ReactNode } from "react";
import { StepHeading } from "@/components/transfers/public/step";

export default function NotFound(): ReactNode {
  return (
    <StepHeading title="We cannot find that transfer">
      Check that the whole address was copied from our e-mail, or write to us.
    </StepHeading>
  );
}
