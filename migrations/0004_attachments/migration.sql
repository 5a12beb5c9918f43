-- Terrain and antenna patterns. Each is stored once, under the hash of its content, however many versions have it.
CREATE TABLE attachment (
  hash text PRIMARY KEY,
  text text NOT NULL
);

ALTER TABLE project
  ADD terrain_hash text REFERENCES attachment ON DELETE RESTRICT ON UPDATE CASCADE,
  ADD patterns_hash text REFERENCES attachment ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE scenario_version
  ADD terrain_hash text REFERENCES attachment ON DELETE RESTRICT ON UPDATE CASCADE,
  ADD patterns_hash text REFERENCES attachment ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER immutable BEFORE UPDATE ON attachment FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER immutable_attachments BEFORE UPDATE OF terrain_hash, patterns_hash
  ON scenario_version FOR EACH ROW EXECUTE FUNCTION refuse_change();
