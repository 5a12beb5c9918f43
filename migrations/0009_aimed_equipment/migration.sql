-- A plan that only re-aims built stations answers another question than its version's, so it is a what-if.
ALTER TABLE plan ADD is_reaim_only boolean NOT NULL GENERATED ALWAYS AS (
  summary #>> '{overrides,reaimOnly}' IS NOT DISTINCT FROM 'true'
) STORED;

-- PostgreSQL 15 cannot change a generated column's expression. The old column goes once no view reads it.
ALTER TABLE plan RENAME is_what_if TO was_what_if;
ALTER TABLE plan ADD is_what_if boolean NOT NULL GENERATED ALWAYS AS (
  coalesce(summary #>> '{overrides,growthRatio}', summary #>> '{overrides,cooperation}') IS NOT NULL
  OR summary #>> '{overrides,reaimOnly}' IS NOT DISTINCT FROM 'true'
) STORED;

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
      SELECT other.version_id, other.growth_ratio, other.cooperation, other.is_reaim_only
      FROM plan AS other JOIN scenario_version AS solved ON solved.id = other.version_id
      WHERE other.scenario_id = plan.scenario_id AND other.objective IS NOT NULL
        AND NOT (other.is_part AND other.is_what_if)
      ORDER BY other.is_what_if, solved.number DESC, other.seq DESC LIMIT 1
    ) AS question ON answer.version_id = question.version_id AND answer.growth_ratio = question.growth_ratio
      AND answer.cooperation IS NOT DISTINCT FROM question.cooperation AND answer.is_reaim_only = question.is_reaim_only
    WHERE answer.objective IS NOT NULL
    ORDER BY answer.score, answer.is_proven DESC, answer.is_part, answer.seq LIMIT 1
  ) AS is_latest,
  definition ->> 'attribution' AS attribution,
  plan.created_at,
  (summary -> 'traffic' ->> 'askedMbps')::double precision AS asked_mbps,
  (summary -> 'traffic' ->> 'servedMbps')::double precision AS served_mbps,
  summary #> '{overrides,keptStationIds}' IS NOT NULL AS keeps_stations,
  is_reaim_only
FROM plan JOIN scenario ON scenario.id = plan.scenario_id JOIN scenario_version ON scenario_version.id = version_id;

ALTER TABLE plan DROP was_what_if;

-- New columns come last, so that views built on these keep working. They are null for a plan that was stored without them.
CREATE OR REPLACE VIEW gis.sites AS SELECT
  project.seq::bigint * 1000000000 + position AS fid,
  project.id AS project_id,
  project.name AS project_name,
  key AS site_id,
  array_to_string(roles, ',') AS roles,
  coalesce(data ->> 'state', 'CANDIDATE') AS state,
  (data ->> 'name') AS name,
  (data ->> 'attributes') AS attributes,
  (data ->> 'cost')::double precision AS cost,
  (data ->> 'demandMbps')::double precision AS demand_mbps,
  (data ->> 'heightM')::double precision AS height_m,
  geom,
  (data ->> 'environment') AS environment,
  (data ->> 'premises')::double precision AS premises,
  (data ->> 'subscribers')::double precision AS subscribers
FROM site JOIN project ON project.id = project_id WHERE until_revision IS NULL;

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
  (properties ->> 'heightM')::double precision AS height_m,
  (properties ->> 'sectorCount')::double precision AS sector_count,
  (properties ->> 'azimuthsDeg') AS azimuths_deg,
  (properties ->> 'downtiltsDeg') AS downtilts_deg
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'stations';

CREATE OR REPLACE VIEW gis.plan_cells AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'siteId') AS site_id,
  (properties ->> 'name') AS name,
  (properties ->> 'sector')::double precision AS sector,
  (properties ->> 'azimuthDeg')::double precision AS azimuth_deg,
  (properties ->> 'beamwidthDeg')::double precision AS beamwidth_deg,
  (properties ->> 'load')::double precision AS load,
  (properties ->> 'trafficMbps')::double precision AS traffic_mbps,
  (properties ->> 'demandCount')::double precision AS demand_count,
  geom::geometry(Point, 4326) AS geom,
  (properties ->> 'downtiltDeg')::double precision AS downtilt_deg,
  (properties ->> 'heightM')::double precision AS height_m
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'cells';

CREATE OR REPLACE VIEW gis.plan_demands AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'siteId') AS site_id,
  (properties ->> 'name') AS name,
  (properties ->> 'servedBy') AS served_by,
  (properties ->> 'demandMbps')::double precision AS demand_mbps,
  (properties ->> 'rateMbps')::double precision AS rate_mbps,
  (properties ->> 'bandwidthMHz')::double precision AS bandwidth_mhz,
  (properties ->> 'snrDb')::double precision AS snr_db,
  (properties ->> 'served')::boolean AS served,
  geom::geometry(Point, 4326) AS geom,
  (properties ->> 'sinrDb')::double precision AS sinr_db,
  (properties ->> 'interfererId') AS interferer_id,
  (properties ->> 'interfererSector')::double precision AS interferer_sector,
  (properties ->> 'unservedCause') AS unserved_cause,
  (properties ->> 'downlinkSpeedMbps')::double precision AS downlink_speed_mbps,
  (properties ->> 'uplinkSpeedMbps')::double precision AS uplink_speed_mbps,
  (properties ->> 'premises')::double precision AS premises,
  (properties ->> 'subscribers')::double precision AS subscribers
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'demands';
