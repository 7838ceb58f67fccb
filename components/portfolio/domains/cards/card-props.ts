import type { DomainDetail } from "@/lib/portfolio/domains/get-domain";

/** What each part of a domain's page is given. */
export interface DomainCardProps {
  domain: DomainDetail;
  /** Business time. */
  now: Date;
  /** The domain is with us, and the reader's role may change domains. */
  canWrite: boolean;
}
