ALTER TABLE domains ADD COLUMN server_statuses jsonb NOT NULL DEFAULT '{}';
