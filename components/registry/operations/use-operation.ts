import { useQuery } from "@tanstack/react-query";
import { fetchJson } from "@/components/runtime/shell/fetch-json";
import type { OperationView } from "@/lib/registry/operations/operation-view";

/** Follows an operation until it is settled, through any time that the portal is out of reach. */
export function useOperation(first: OperationView | undefined): OperationView | undefined {
  const { data } = useQuery({
    queryKey: ["operation", first?.id],
    queryFn: ({ signal }) => fetchJson<OperationView>(`/api/operations/${first?.id}`, signal),
    enabled: first?.open ?? false,
    refetchInterval: ({ state }) => (state.data?.open === false ? false : 1000),
  });
  return first?.open ? (data ?? first) : first;
}
