"use server";

import { createHost, newHostInput } from "@/lib/portfolio/hosts/create-host";
import { deleteHost, hostDeletionInput } from "@/lib/portfolio/hosts/delete-host";
import { hostUpdateInput, updateHost } from "@/lib/portfolio/hosts/update-host";
import { staffAction } from "@/server/staff-action";

export const addHost = staffAction("domains:write", newHostInput, createHost);
export const editHost = staffAction("domains:write", hostUpdateInput, updateHost);
export const removeHost = staffAction("domains:write", hostDeletionInput, deleteHost);
