-- The objective so that less is better, rounded so that equal costs tie. Null without a network.
ALTER TABLE plan ADD score double precision;

-- Proven the best for its growth and cooperation. A plan that had to keep stations is proven only among its like.
ALTER TABLE plan ADD is_proven boolean NOT NULL GENERATED ALWAYS AS (
  status = 'OPTIMAL' AND summary #> '{overrides,keptStationIds}' IS NULL
) STORED;

-- Release 0.1.0 stored no score. These are the models and goals that it maximised.
CREATE FUNCTION score_in_0_1(objective double precision, definition json) RETURNS double precision
LANGUAGE sql IMMUTABLE AS $$
  SELECT round(objective * 1e6) / 1e6 * CASE
    WHEN definition ->> 'model' = 'RELAY_CAPACITY' THEN -1
    WHEN definition ->> 'model' = 'COVERAGE' AND definition #>> '{parameters,coverage,goal}' <> 'LEAST_COST' THEN -1
    ELSE 1
  END
$$;

ALTER TABLE plan DISABLE TRIGGER immutable;
UPDATE plan SET score = score_in_0_1(objective, definition) FROM scenario_version WHERE scenario_version.id = version_id;
ALTER TABLE plan ENABLE TRIGGER immutable;

-- The plans of an earlier backup arrive without a score too.
CREATE FUNCTION fill_score() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  SELECT score_in_0_1(NEW.objective, definition) INTO NEW.score FROM scenario_version WHERE id = NEW.version_id;
  RETURN NEW;
END $$;
CREATE TRIGGER fill_score BEFORE INSERT ON plan FOR EACH ROW
  WHEN (NEW.score IS NULL AND NEW.objective IS NOT NULL) EXECUTE FUNCTION fill_score();

-- is_latest follows latestPlan in src/store/latest-plan.ts: it picks a question, and then the best answer to that.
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
  CASE WHEN objective = 0 THEN (summary ->> 'bound')::double precision
    ELSE nullif((summary ->> 'bound')::double precision, 0) END AS bound,
  growth_ratio,
  cooperation,
  plan.seq IS NOT DISTINCT FROM (
    SELECT answer.seq FROM plan AS answer JOIN (
      SELECT other.version_id, other.growth_ratio, other.cooperation
      FROM plan AS other JOIN scenario_version AS solved ON solved.id = other.version_id
      WHERE other.scenario_id = plan.scenario_id AND other.objective IS NOT NULL
        AND NOT (other.is_part AND other.is_what_if)
      ORDER BY other.is_what_if, solved.number DESC, other.seq DESC LIMIT 1
    ) AS question ON answer.version_id = question.version_id AND answer.growth_ratio = question.growth_ratio
      AND answer.cooperation IS NOT DISTINCT FROM question.cooperation
    WHERE answer.objective IS NOT NULL
    ORDER BY answer.score, answer.is_proven DESC, answer.is_part, answer.seq LIMIT 1
  ) AS is_latest,
  definition ->> 'attribution' AS attribution,
  plan.created_at,
  (summary -> 'traffic' ->> 'askedMbps')::double precision AS asked_mbps,
  (summary -> 'traffic' ->> 'servedMbps')::double precision AS served_mbps,
  summary #> '{overrides,keptStationIds}' IS NOT NULL AS keeps_stations
FROM plan JOIN scenario ON scenario.id = plan.scenario_id JOIN scenario_version ON scenario_version.id = version_id;

CREATE OR REPLACE VIEW gis.plan_stations AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'siteId') AS site_id,
  (properties ->> 'name') AS name,
  (properties ->> 'state') AS state,
  (properties ->> 'oltId') AS olt_id,
  (properties ->> 'cost')::double precision AS cost,
  (properties ->> 'portNumber')::double precision AS port_number,
  (properties ->> 'pathLengthM')::double precision AS path_length_m,
  (properties ->> 'lossDb')::double precision AS loss_db,
  (properties ->> 'marginDb')::double precision AS margin_db,
  (properties ->> 'powerShare')::double precision AS power_share,
  geom::geometry(Point, 4326) AS geom,
  (properties ->> 'heightM')::double precision AS height_m
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'stations';
