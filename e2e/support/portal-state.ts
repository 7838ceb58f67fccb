import { withConnection } from "@/lib/platform/postgres/connect";
import { databaseUrlOf, type PortalProcess } from "@/testing/portal-process";

export const query = (url: string, sql: string) =>
  withConnection(url, async (client) => (await client.query(sql)).rows);

export const domainsOf = ({ dataDir }: PortalProcess) =>
  query(databaseUrlOf(dataDir), 'SELECT id, name FROM "Domain" ORDER BY id');

export const health = async ({ url }: PortalProcess) => (await fetch(`${url}/api/health`)).status;
