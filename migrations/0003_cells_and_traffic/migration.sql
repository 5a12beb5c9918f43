-- Cells, interference and traffic in the GIS views. New columns come last, so that views built on these keep working.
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
    SELECT max(seq) FROM plan AS other WHERE other.scenario_id = plan.scenario_id AND objective IS NOT NULL AND NOT is_part
  ) AS is_latest,
  definition ->> 'attribution' AS attribution,
  plan.created_at,
  (summary -> 'traffic' ->> 'askedMbps')::double precision AS asked_mbps,
  (summary -> 'traffic' ->> 'servedMbps')::double precision AS served_mbps
FROM plan JOIN scenario ON scenario.id = plan.scenario_id JOIN scenario_version ON scenario_version.id = version_id;

CREATE OR REPLACE VIEW gis.plan_radio_links AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'kind') AS kind,
  (properties ->> 'fromId') AS from_id,
  (properties ->> 'toId') AS to_id,
  (properties ->> 'powerShare')::double precision AS power_share,
  geom::geometry(LineString, 4326) AS geom,
  (properties ->> 'sector')::double precision AS sector
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'radio_links';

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
  (properties ->> 'unservedCause') AS unserved_cause
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'demands';

CREATE VIEW gis.plan_cells AS SELECT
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
  geom::geometry(Point, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'cells';

-- A grant on all of a schema's tables does not reach later ones, so whoever reads the stations may read their cells.
DO $$
DECLARE reader text;
BEGIN
  FOR reader IN
    SELECT CASE WHEN grantee = 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
    FROM pg_class, aclexplode(relacl)
    WHERE pg_class.oid = 'gis.plan_stations'::regclass AND privilege_type = 'SELECT'
  LOOP
    EXECUTE 'GRANT SELECT ON gis.plan_cells TO ' || reader;
  END LOOP;
END $$;
