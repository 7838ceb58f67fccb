-- Only what the registry has set. Any other parameter, and the first price, has its default.
CREATE TABLE parameters (
  name text PRIMARY KEY,
  value text NOT NULL,
  audit_text text,
  changed_at timestamptz NOT NULL
);

CREATE TABLE prices (
  effective_at timestamptz PRIMARY KEY,
  cents integer NOT NULL
);

CREATE TABLE access_entries (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  resource text NOT NULL,
  list text NOT NULL,
  type text NOT NULL,
  address inet,
  domain_name text COLLATE "C",
  registrar_id integer,
  comment text,
  effective_at timestamptz NOT NULL
);
CREATE INDEX access_entries_list ON access_entries (resource, list);

CREATE TABLE schedules (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  process text NOT NULL,
  parameters text NOT NULL,
  frequency jsonb NOT NULL,
  first_run_at timestamptz NOT NULL,
  final_run_at timestamptz,
  runs_after timestamptz,
  last_run_at timestamptz,
  next_run_at timestamptz,
  created_at timestamptz NOT NULL,
  created jsonb NOT NULL,
  cancelled jsonb
);
CREATE INDEX schedules_open ON schedules (id) WHERE next_run_at IS NOT NULL;

-- The nightly runs, from before any date that the calendar can be set to.
INSERT INTO schedules (process, parameters, frequency, first_run_at, next_run_at, created_at, created)
SELECT process, '', '{"text": "1 day", "months": 0, "days": 1, "seconds": 0}', first, first, first,
       '{"registrarId": 1, "actionId": "OpenRegistry", "text": "The nightly run"}'
FROM unnest(ARRAY['RenewDomains', 'ReleaseDomains']) process, CAST('2002-01-01 23:30+13' AS timestamptz) first;

CREATE INDEX domains_releasable ON domains (due_at) WHERE valid_to IS NULL AND cancelled_at IS NOT NULL;

CREATE TABLE run_logs (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  schedule_id integer,
  process text NOT NULL,
  parameters text NOT NULL,
  status text NOT NULL,
  control text,
  details text,
  logged_at timestamptz NOT NULL
);
CREATE INDEX run_logs_dates ON run_logs (logged_at);

-- The latest of each zone file and report.
CREATE TABLE files (
  name text COLLATE "C" PRIMARY KEY,
  serial bigint,
  content text NOT NULL,
  made_at timestamptz NOT NULL
);
