-- What only CORE stores. Its domains, charges and transfers are in the tables that every protocol shares.

CREATE TABLE core_registrars (
  id integer PRIMARY KEY,
  state text NOT NULL,
  -- All that has been paid in. The balance is this less the charges.
  paid_cents bigint NOT NULL,
  email text NOT NULL,
  officers jsonb NOT NULL
);

CREATE SEQUENCE core_handle_numbers;

-- Contacts and hosts, which the registry numbers and any registrar may use.
CREATE TABLE core_objects (
  handle text PRIMARY KEY,
  registrar_id integer NOT NULL,
  fields jsonb NOT NULL,
  created_at timestamptz NOT NULL,
  updated_at timestamptz NOT NULL
);
CREATE INDEX core_objects_contact ON core_objects ((fields -> 'contact' ->> 0));

-- A domain's references, and the copy of its owner. `serial` tells one registration of a name from the next.
CREATE TABLE core_domains (
  name text COLLATE "C" PRIMARY KEY,
  serial integer NOT NULL,
  fields jsonb NOT NULL,
  handles text[] NOT NULL
);
CREATE INDEX core_domains_handles ON core_domains USING gin (handles);

CREATE TABLE core_transactions (
  registrar_id integer NOT NULL,
  id text NOT NULL,
  fingerprint text NOT NULL,
  state text NOT NULL,
  reply jsonb NOT NULL,
  completed_at timestamptz NOT NULL,
  PRIMARY KEY (registrar_id, id)
);
CREATE INDEX core_transactions_dates ON core_transactions (registrar_id, completed_at);
