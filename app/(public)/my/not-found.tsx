import type { ReactNode } from "react";
import { Title } from "@/components/channels/registrants/page-parts";

export default function NotFound(): ReactNode {
  return (
    <Title title="This is not one of your domains" back={{ href: "/my", label: "My domains" }}>
      It may have moved to another provider, or be held under another email address.
    </Title>
  );
}
