CREATE TABLE mail (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  recipients text[] NOT NULL,
  sealed_mail text NOT NULL
);
