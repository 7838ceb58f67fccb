import type { ReactNode } from "react";
import { CheckboxField } from "@/components/ui/form/fields";

export function PrivacyField(): ReactNode {
  return (
    <CheckboxField
      name="privacy"
      label="Keep the phone and address out of Whois"
      hint="For individuals who are not in significant trade."
    />
  );
}
