import type { ReactNode } from "react";
import { StepHeading } from "@/components/channels/transfer-page/step";

export default function NotFound(): ReactNode {
  return (
    <StepHeading title="We cannot find that transfer">
      Check that the whole address was copied from our email, or write to us.
    </StepHeading>
  );
}
