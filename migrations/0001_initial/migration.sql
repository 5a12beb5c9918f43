CREATE EXTENSION IF NOT EXISTS postgis;

CREATE TABLE project (
  id text PRIMARY KEY,
  seq serial NOT NULL UNIQUE,
  name text NOT NULL,
  description text,
  attribution text,
  crs text NOT NULL,
  revision integer NOT NULL DEFAULT 0,
  inventory_digest text NOT NULL,
  next_position integer NOT NULL DEFAULT 0,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);

CREATE TABLE site (
  project_id text NOT NULL REFERENCES project ON DELETE CASCADE ON UPDATE CASCADE,
  key text NOT NULL,
  from_revision integer NOT NULL,
  until_revision integer,
  position integer NOT NULL,
  data json NOT NULL,
  roles text[],
  geom geometry(Point, 4326) NOT NULL,
  PRIMARY KEY (project_id, key, from_revision)
);
CREATE INDEX site_project_id_position_idx ON site (project_id, position);
CREATE INDEX site_geom_idx ON site USING gist (geom);

CREATE TABLE duct (
  project_id text NOT NULL REFERENCES project ON DELETE CASCADE ON UPDATE CASCADE,
  key text NOT NULL,
  from_revision integer NOT NULL,
  until_revision integer,
  position integer NOT NULL,
  data json NOT NULL,
  geom geometry(LineString, 4326) NOT NULL,
  PRIMARY KEY (project_id, key, from_revision)
);
CREATE INDEX duct_project_id_position_idx ON duct (project_id, position);
CREATE INDEX duct_geom_idx ON duct USING gist (geom);

CREATE TABLE link (
  project_id text NOT NULL REFERENCES project ON DELETE CASCADE ON UPDATE CASCADE,
  key text NOT NULL,
  from_revision integer NOT NULL,
  until_revision integer,
  position integer NOT NULL,
  data json NOT NULL,
  site_ids text[],
  PRIMARY KEY (project_id, key, from_revision)
);
CREATE INDEX link_project_id_position_idx ON link (project_id, position);

CREATE TABLE scenario (
  id text PRIMARY KEY,
  seq serial NOT NULL UNIQUE,
  project_id text NOT NULL REFERENCES project ON DELETE CASCADE ON UPDATE CASCADE,
  name text NOT NULL,
  latest_number integer NOT NULL,
  follows_inventory boolean NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX scenario_project_id_idx ON scenario (project_id);

CREATE TABLE scenario_version (
  id text PRIMARY KEY,
  seq serial NOT NULL UNIQUE,
  project_id text NOT NULL,
  scenario_id text NOT NULL REFERENCES scenario ON DELETE CASCADE ON UPDATE CASCADE,
  number integer NOT NULL,
  parent_id text REFERENCES scenario_version ON DELETE SET NULL ON UPDATE CASCADE,
  message text NOT NULL,
  author text,
  crs text NOT NULL,
  inventory_revision integer NOT NULL,
  inventory_digest text NOT NULL,
  definition json NOT NULL,
  content_hash text NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  UNIQUE (scenario_id, number)
);
CREATE INDEX scenario_version_parent_id_idx ON scenario_version (parent_id);

CREATE TABLE job (
  id text PRIMARY KEY,
  seq serial NOT NULL UNIQUE,
  kind text NOT NULL,
  status text NOT NULL,
  project_id text REFERENCES project ON DELETE CASCADE ON UPDATE CASCADE,
  version_id text REFERENCES scenario_version ON DELETE CASCADE ON UPDATE CASCADE,
  request json NOT NULL,
  reuse_key text UNIQUE,
  delivery_id text NOT NULL,
  attempt integer NOT NULL DEFAULT 0,
  is_cancel_requested boolean NOT NULL DEFAULT false,
  progress json,
  result json,
  failure json,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  started_at timestamptz(3),
  heartbeat_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  ended_at timestamptz(3)
);
CREATE INDEX job_status_idx ON job (status);
CREATE INDEX job_project_id_idx ON job (project_id);
CREATE INDEX job_version_id_idx ON job (version_id);

CREATE TABLE plan (
  id text PRIMARY KEY,
  seq serial NOT NULL UNIQUE,
  project_id text NOT NULL,
  scenario_id text NOT NULL REFERENCES scenario ON DELETE CASCADE ON UPDATE CASCADE,
  version_id text NOT NULL REFERENCES scenario_version ON DELETE CASCADE ON UPDATE CASCADE,
  job_id text REFERENCES job ON DELETE CASCADE ON UPDATE CASCADE,
  status text NOT NULL,
  objective double precision,
  growth_ratio double precision NOT NULL,
  cooperation boolean,
  is_part boolean NOT NULL,
  summary json NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX plan_scenario_id_idx ON plan (scenario_id);
CREATE INDEX plan_version_id_idx ON plan (version_id);
CREATE INDEX plan_job_id_idx ON plan (job_id);

CREATE TABLE plan_document (
  plan_id text PRIMARY KEY REFERENCES plan ON DELETE CASCADE ON UPDATE CASCADE,
  text text NOT NULL
);

CREATE TABLE sweep (
  id text PRIMARY KEY,
  seq serial NOT NULL UNIQUE,
  project_id text NOT NULL,
  version_id text NOT NULL REFERENCES scenario_version ON DELETE CASCADE ON UPDATE CASCADE,
  job_ids text[],
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX sweep_version_id_idx ON sweep (version_id);

CREATE TABLE upload (
  id text PRIMARY KEY,
  name text NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);

CREATE TABLE upload_chunk (
  upload_id text NOT NULL REFERENCES upload ON DELETE CASCADE ON UPDATE CASCADE,
  position integer NOT NULL,
  bytes bytea NOT NULL,
  PRIMARY KEY (upload_id, position)
);

CREATE TABLE token (
  id text PRIMARY KEY,
  name text NOT NULL,
  hash text NOT NULL UNIQUE,
  role text NOT NULL,
  project_ids text[],
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  revoked_at timestamptz(3)
);

CREATE TABLE plan_feature (
  plan_id text NOT NULL REFERENCES plan ON DELETE CASCADE ON UPDATE CASCADE,
  layer text NOT NULL,
  position integer NOT NULL,
  properties json NOT NULL,
  geom geometry(Geometry, 4326) NOT NULL,
  PRIMARY KEY (plan_id, layer, position)
);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'Rows of % are immutable', TG_TABLE_NAME;
END $$;

-- A fork outlives its source, so parent_id alone may change.
CREATE TRIGGER immutable BEFORE UPDATE OF
  id, project_id, scenario_id, number, message, author, crs, inventory_revision, inventory_digest, definition, content_hash
  ON scenario_version FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER immutable BEFORE UPDATE ON plan FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER immutable BEFORE UPDATE ON plan_document FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER immutable BEFORE UPDATE OF key, from_revision, position, data
  ON site FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER immutable BEFORE UPDATE OF key, from_revision, position, data
  ON duct FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER immutable BEFORE UPDATE OF key, from_revision, position, data
  ON link FOR EACH ROW EXECUTE FUNCTION refuse_change();
