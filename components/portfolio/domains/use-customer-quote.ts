import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useEffect } from "react";
import { fetchJson, type Json } from "@/components/runtime/shell/fetch-json";
import { href } from "@/lib/platform/href";
import type { OperationView } from "@/lib/registry/operations/operation-view";

interface Sale {
  kind: "registration" | "transfer";
  name: string;
  customerId: string;
  /** Off while the price that the page came with will do. */
  enabled: boolean;
  /** The last try. If the registry's fee had changed, the price is fetched again. */
  refused: OperationView | undefined;
}

/** Each customer may have a discount, or pay no GST, so choosing one fetches their price. */
export function useCustomerQuote<Quote>({
  kind,
  name,
  customerId,
  enabled,
  refused,
}: Sale): UseQueryResult<Json<Quote>> {
  const query = useQuery({
    queryKey: [kind, name, customerId],
    queryFn: ({ signal }) => fetchJson<Quote>(href(`/api/domains/${name}/${kind}`, { customer: customerId }), signal),
    enabled,
    gcTime: 0,
    refetchOnReconnect: false,
  });
  const { refetch } = query;
  const repriced = refused?.fault?.cause === "feeChanged" && refused.id;
  useEffect(() => {
    if (repriced) void refetch();
  }, [repriced, refetch]);
  return query;
}
