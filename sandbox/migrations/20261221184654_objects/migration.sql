-- Zones that can be made and changed while the sandbox runs. `published` is the same policy in its protocol's words.
CREATE TABLE zones (
  name text COLLATE "C" PRIMARY KEY,
  rules jsonb NOT NULL,
  published text NOT NULL
);

ALTER TABLE domains
  ADD COLUMN billing jsonb,
  ADD COLUMN statuses jsonb NOT NULL DEFAULT '[]',
  ADD COLUMN privacy boolean NOT NULL DEFAULT false,
  ADD COLUMN origin jsonb,
  ADD COLUMN transfer jsonb,
  ADD COLUMN transferred_at timestamptz,
  ADD COLUMN report_due_at timestamptz,
  ADD COLUMN settles_at timestamptz;
CREATE INDEX domains_settling ON domains (settles_at) WHERE valid_to IS NULL AND settles_at IS NOT NULL;
CREATE INDEX domains_hosts ON domains USING gin (name_servers jsonb_path_ops)
  WHERE valid_to IS NULL AND origin IS NOT NULL;

CREATE SEQUENCE object_serials AS integer START 9000001;

-- Contacts and hosts, where they are objects in their own right. A name is unique among one protocol's registrars.
CREATE TABLE objects (
  protocol text NOT NULL,
  kind text NOT NULL,
  name text COLLATE "C" NOT NULL,
  serial integer PRIMARY KEY,
  registrar_id integer NOT NULL,
  details jsonb NOT NULL,
  statuses text[] NOT NULL,
  parent text COLLATE "C",
  purge_at timestamptz,
  creator_id integer NOT NULL,
  created_at timestamptz NOT NULL,
  updater_id integer,
  updated_at timestamptz,
  UNIQUE (protocol, kind, name)
);
CREATE INDEX objects_children ON objects (parent) WHERE parent IS NOT NULL;
CREATE INDEX objects_purging ON objects (purge_at) WHERE purge_at IS NOT NULL;
