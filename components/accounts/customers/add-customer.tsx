"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { NewCustomerDialog } from "./new-customer-dialog";

export function AddCustomer(): ReactNode {
  const router = useRouter();
  return <NewCustomerDialog primary onAdded={({ id }) => router.push(`/customers/${id}`)} />;
}
