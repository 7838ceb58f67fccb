-- AlterTable
ALTER TABLE "Domain" ADD COLUMN     "hosts" JSONB;

-- Each name server, and each name that it is under: ns1.kea.co.nz, kea.co.nz and co.nz.
CREATE FUNCTION names_above(servers jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT array_agg(array_to_string(labels[first:], '.'))
  FROM jsonb_array_elements(servers) server, string_to_array(server ->> 'host', '.') labels,
    generate_series(1, cardinality(labels) - 1) first
$$;

CREATE INDEX "Domain_names_above" ON "Domain" USING GIN (names_above("nameServers"));
