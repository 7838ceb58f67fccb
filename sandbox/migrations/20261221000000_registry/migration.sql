CREATE TABLE calendar (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  offset_days integer NOT NULL
);
INSERT INTO calendar (offset_days) VALUES (0);

-- Registrars, handles and domains keep one row for each version. The current one has no valid_to.

CREATE TABLE registrars (
  version bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  id integer NOT NULL,
  details jsonb NOT NULL,
  audit jsonb NOT NULL,
  valid_from timestamptz NOT NULL,
  valid_to timestamptz
);
CREATE UNIQUE INDEX registrars_current ON registrars (id) WHERE valid_to IS NULL;

CREATE TABLE handles (
  version bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  registrar_id integer NOT NULL,
  id text COLLATE "C" NOT NULL,
  contact jsonb NOT NULL,
  created_at timestamptz NOT NULL,
  audit jsonb NOT NULL,
  valid_from timestamptz NOT NULL,
  valid_to timestamptz
);
CREATE UNIQUE INDEX handles_current ON handles (registrar_id, id) WHERE valid_to IS NULL;
CREATE INDEX handles_history ON handles (registrar_id, id, version);
CREATE SEQUENCE automatic_handle_numbers;

CREATE TABLE domains (
  version bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name text COLLATE "C" NOT NULL,
  registrar_id integer NOT NULL,
  tenure uuid NOT NULL,
  registrant_ref text,
  term_months integer NOT NULL,
  delegate boolean NOT NULL,
  registrant jsonb NOT NULL,
  admin jsonb,
  technical jsonb,
  handle_ids text[] NOT NULL,
  name_servers jsonb NOT NULL,
  ds_records jsonb NOT NULL,
  registered_at timestamptz NOT NULL,
  expires_at timestamptz NOT NULL,
  cancelled_at timestamptz,
  locked_at timestamptz,
  code_hash text NOT NULL,
  code_expires_at timestamptz NOT NULL,
  due_at timestamptz,
  audit jsonb NOT NULL,
  valid_from timestamptz NOT NULL,
  valid_to timestamptz
);
CREATE UNIQUE INDEX domains_current ON domains (name) WHERE valid_to IS NULL;
CREATE INDEX domains_portfolio ON domains (registrar_id, name) INCLUDE (version) WHERE valid_to IS NULL;
CREATE INDEX domains_due ON domains (due_at) WHERE valid_to IS NULL;
CREATE INDEX domains_handles ON domains USING gin (handle_ids) WHERE valid_to IS NULL;
CREATE INDEX domains_history ON domains (tenure, version);

CREATE TABLE grace_cancellations (
  name text NOT NULL,
  registrar_id integer NOT NULL,
  cancelled_at timestamptz NOT NULL,
  PRIMARY KEY (name, registrar_id)
);

CREATE TABLE charges (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  registrar_id integer NOT NULL,
  tenure uuid NOT NULL,
  domain_name text COLLATE "C" NOT NULL,
  registrant_ref text,
  kind text NOT NULL,
  months integer NOT NULL,
  cents integer NOT NULL,
  period_start timestamptz NOT NULL,
  period_end timestamptz NOT NULL,
  charged_at timestamptz NOT NULL,
  confirms_at timestamptz NOT NULL,
  invoice_id text,
  invoiced_at timestamptz
);
CREATE INDEX charges_account ON charges (registrar_id, charged_at, id);
CREATE INDEX charges_domain ON charges (domain_name);
CREATE INDEX charges_uninvoiced ON charges (confirms_at) WHERE invoice_id IS NULL;

CREATE TABLE messages (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  recipient_id integer NOT NULL,
  origin_id integer NOT NULL,
  action_id text NOT NULL,
  audit_text text,
  carries_codes boolean NOT NULL,
  sealed_body text NOT NULL,
  created_at timestamptz NOT NULL,
  acknowledged boolean NOT NULL
);
CREATE INDEX messages_action ON messages (recipient_id, action_id);
CREATE INDEX messages_dates ON messages (recipient_id, created_at);
CREATE INDEX messages_queue ON messages (recipient_id, id) WHERE NOT acknowledged;
CREATE INDEX messages_news ON messages (recipient_id, id)
  WHERE NOT acknowledged AND (origin_id <> recipient_id OR carries_codes);

CREATE TABLE srs_documents (
  id uuid PRIMARY KEY,
  sealed_exchange text NOT NULL
);

CREATE TABLE srs_actions (
  sender_id integer NOT NULL,
  action_id text NOT NULL,
  registrar_id integer NOT NULL,
  fingerprint text NOT NULL,
  message_id bigint NOT NULL REFERENCES messages,
  document_id uuid NOT NULL REFERENCES srs_documents DEFERRABLE INITIALLY DEFERRED,
  PRIMARY KEY (sender_id, action_id)
);
