ALTER TABLE project ADD currency text;

-- The version of the same scenario that this one brings back, as an undo does.
ALTER TABLE scenario_version ADD restored_number integer;

-- Generated, so that it is right for the plans of every earlier backup too.
ALTER TABLE plan ADD is_what_if boolean NOT NULL GENERATED ALWAYS AS (
  coalesce(summary #>> '{overrides,growthRatio}', summary #>> '{overrides,cooperation}') IS NOT NULL
) STORED;

-- Buildings and water, which only help to find one's way on the map. geom is the diagonal of the box around them.
CREATE TABLE landmark (
  project_id text NOT NULL REFERENCES project ON DELETE CASCADE ON UPDATE CASCADE,
  key text NOT NULL,
  size_m double precision NOT NULL,
  data json NOT NULL,
  geom geometry(LineString, 4326) NOT NULL,
  PRIMARY KEY (project_id, key)
);
CREATE INDEX landmark_geom_idx ON landmark USING gist (geom);

CREATE OR REPLACE VIEW gis.plans AS SELECT
  plan.seq AS fid,
  plan.id AS plan_id,
  plan.project_id,
  plan.scenario_id,
  scenario.name AS scenario_name,
  scenario_version.number AS version,
  summary ->> 'model' AS model,
  status,
  objective,
  (summary ->> 'bound')::double precision AS bound,
  growth_ratio,
  cooperation,
  plan.seq IS NOT DISTINCT FROM (
    SELECT other.seq FROM plan AS other JOIN scenario_version AS solved ON solved.id = other.version_id
    WHERE other.scenario_id = plan.scenario_id AND other.objective IS NOT NULL AND NOT other.is_part
    ORDER BY other.is_what_if, solved.number DESC, other.seq DESC LIMIT 1
  ) AS is_latest,
  definition ->> 'attribution' AS attribution,
  plan.created_at,
  (summary -> 'traffic' ->> 'askedMbps')::double precision AS asked_mbps,
  (summary -> 'traffic' ->> 'servedMbps')::double precision AS served_mbps
FROM plan JOIN scenario ON scenario.id = plan.scenario_id JOIN scenario_version ON scenario_version.id = version_id;
