// Made-up portfolios, written straight into the tables. Row n is the same at any size, and at the registry.
import { requireCount } from "./measure";
import { type Rig, type Site, sql } from "./rig";

const DOMAINS_PER_CUSTOMER = 3;

const words = (text: string): string => `'{${text.replace(/\s+/g, ",")}}'::text[]`;
const pick = (list: string, at: string): string => `(${list})[1 + (${at}) % cardinality(${list})]`;

const syllables = words(`ha he hi ho hu ka ke ki ko ku ma me mi mo mu na ne ni no nu pa pe pi po pu ra re ri ro ru
  ta te ti to tu wa we wi wha whe whi nga nge ngi ngo bel son ford ley den mar win cot bur sal gar dal fin lock ston`);
const trades = words("bakery plumbing tours farm design law dental motors cafe builders wines books surf legal homes");
const firstNames = words("Aroha Ben Chloe Daniel Ella Finn Grace Hemi Isla Jack Kiri Liam Mere Noah Olivia Pita Ruby");
const endings = words("co.nz co.nz co.nz co.nz nz nz org.nz net.nz");

/** Four syllables, different for each n below 60⁴, since the multiplier shares no factor with 60. */
function madeUpWord(n: string): string {
  const shuffled = `(${n})::bigint * 7654321 % 12960000`;
  return [1, 60, 3_600, 216_000].map((place) => pick(syllables, `${shuffled} / ${place}`)).join(" || ");
}

const idOf = (kind: string, n: string): string => `md5('${kind}' || (${n}))::uuid`;
const customerOf = `(n - 1) / ${DOMAINS_PER_CUSTOMER} + 1`;

/** The rows `$1` to `$2`, each registered in the last 15 years and expiring in the next one. */
const domains = `(
  SELECT n, label || '.' || ending AS name, ending, 'B' || ${customerOf} AS reference, expires,
    expires - make_interval(years => 1 + n % 15) AS registered
  FROM generate_series($1::int, $2::int) n, LATERAL (
    SELECT ${madeUpWord("n")} || ${pick(trades, "n / 7")} AS label, ${pick(endings, "n / 3")} AS ending,
      date_trunc('day', now()) + make_interval(days => 3, mins => (n::bigint * 7919 % 518400)::int) AS expires) made)`;

const phone = (n: string): string =>
  `jsonb_build_object('countryCode', '64', 'areaCode', '9', 'localNumber', (2000000 + ${n})::text)`;
const address = `'{"line1": "1 Example Road", "city": "Nelson", "postcode": "7010", "country": "NZ"}'::jsonb`;

/** Brings the registry's domains up to this many, as copies of one that is registered in the usual way. */
export async function fillRegistry({ client, registryUrl }: Rig, from: number, to: number): Promise<void> {
  const pattern = "pattern.co.nz";
  await client.send({
    ...{ Action: "DomainCreate", ActionId: "pattern", DomainName: pattern, Term: 12 },
    RegistrantContact: {
      ...{ Name: "Aroha Ngata", Email: "aroha@example.org" },
      PostalAddress: { Address1: "1 Example Road", City: "Nelson", PostalCode: "7010", CountryCode: "NZ" },
      Phone: { CountryCode: "64", AreaCode: "3", LocalNumber: "5550100" },
    },
    NameServers: { Server: [{ FQDN: "ns1.example.net" }, { FQDN: "ns2.example.net" }] },
  });
  await sql(
    registryUrl,
    `INSERT INTO domains OVERRIDING USER VALUE
     SELECT copy.* FROM ${domains} d, domains pattern,
       jsonb_populate_record(pattern, jsonb_build_object('name', d.name, 'tenure', gen_random_uuid(),
         'registrant_ref', reference, 'registered_at', registered, 'expires_at', expires, 'due_at', expires,
         'valid_to', NULL)) copy
     WHERE pattern.name = $3`,
    [from, to, pattern],
  );
  await sql(registryUrl, "UPDATE domains SET valid_to = now() WHERE name = $1", [pattern]);
  await sql(registryUrl, "UPDATE messages SET acknowledged = true");
  await sql(registryUrl, "VACUUM ANALYZE");
}

/** Domains with their customers. Unless all are to be active, one in 50 is cancelled, and one in 50 has left. */
export async function fillPortal(
  { env, connectionId, portal }: Site,
  size: number,
  mix: "active" | "mixed",
): Promise<void> {
  await sql(
    env.DATABASE_URL,
    `INSERT INTO "Customer" (id, reference, name, email, phone, address, "searchText", "createdAt")
     SELECT ${idOf("customer", "n")}, 'B' || n, name, email, ${phone("n")}, ${address},
       lower(name || ' ' || email || ' B' || n), now() - make_interval(mins => n)
     FROM generate_series(1, $1::int) n, LATERAL (SELECT ${pick(firstNames, "n")} AS given, ${madeUpWord("n")} AS family) a,
       LATERAL (SELECT given || ' ' || initcap(family) AS name, lower(given) || '@' || family || '.example' AS email) b`,
    [Math.ceil(size / DOMAINS_PER_CUSTOMER)],
  );
  const oneIn50 = (which: number): string => (mix === "mixed" ? `n % 50 = ${which}` : "false");
  await sql(
    env.DATABASE_URL,
    `INSERT INTO "Domain" (id, name, "unicodeName", "searchName", ending, "connectionId", "customerId", "atExpiry", status,
       "registeredAt", "expiresAt", "cancelledAt", delegated, "registryTermMonths", "registrantRef", contacts,
       "handleIds", "nameServers", "dsRecords", "changedAt", "observedAt")
     SELECT ${idOf("domain", "n")}, name, name, name, ending, $3, ${idOf("customer", customerOf)},
       CASE WHEN ${oneIn50(30)} THEN 'cancel' ELSE 'renew' END::"AtExpiry",
       CASE WHEN ${oneIn50(10)} THEN 'cancelled' WHEN ${oneIn50(20)} THEN 'released' ELSE 'active' END::"DomainStatus",
       registered, expires, CASE WHEN ${oneIn50(10)} THEN now() - make_interval(days => n / 50 % 90) END, true, 12,
       reference, jsonb_build_object('registrant', jsonb_build_object('name', 'Aroha Ngata', 'email', 'aroha@example.org',
         'phone', ${phone("n")}, 'address', ${address}, 'privacy', false)),
       '{}', '[{"host": "ns1.example.net", "addresses": []}, {"host": "ns2.example.net", "addresses": []}]', '[]',
       expires - interval '13 months', expires - interval '13 months'
     FROM ${domains} d`,
    [1, size, connectionId],
  );
  requireCount("domains", await portal.db.domain.count(), size);
}

/** A renewal for each domain, within three weeks of `since`. */
export async function fillCharges({ env }: Site, since: Date): Promise<void> {
  await sql(
    env.DATABASE_URL,
    `INSERT INTO "Charge" (id, kind, "customerId", "domainId", "causeRegistrarId", "causeId", "termMonths",
       "periodStart", "periodEnd", "netCents", "gstCents", "gstBasisPoints", "chargedAt")
     SELECT gen_random_uuid(), 'autoRenewal', "customerId", id, '1', name, 12, "expiresAt" - interval '1 year', "expiresAt",
       4000, 600, 1500, $1::timestamptz + make_interval(mins => abs(hashtext(name) % 30000))
     FROM "Domain"`,
    [since],
  );
}

/** As a database stands once it has been in use for a while. */
export async function settleDatabase({ env }: Site): Promise<void> {
  await sql(env.DATABASE_URL, "VACUUM ANALYZE");
  await sql(env.DATABASE_URL, "CHECKPOINT");
}
