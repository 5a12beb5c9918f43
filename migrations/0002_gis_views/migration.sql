-- Read-only views for QGIS, Grafana and Metabase. They are documented in docs/gis.md.
CREATE SCHEMA gis;

CREATE VIEW gis.sites AS SELECT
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
  geom
FROM site JOIN project ON project.id = project_id WHERE until_revision IS NULL;

CREATE VIEW gis.ducts AS SELECT
  project.seq::bigint * 1000000000 + position AS fid,
  project.id AS project_id,
  project.name AS project_name,
  key AS duct_id,
  coalesce((data ->> 'existing')::boolean, false) AS existing,
  (data ->> 'name') AS name,
  (data ->> 'attributes') AS attributes,
  (data ->> 'lengthM')::double precision AS length_m,
  (data ->> 'costPerM')::double precision AS cost_per_m,
  (data ->> 'maxFibers')::double precision AS max_fibers,
  geom
FROM duct JOIN project ON project.id = project_id WHERE until_revision IS NULL;

CREATE VIEW gis.plans AS SELECT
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
  plan.created_at
FROM plan JOIN scenario ON scenario.id = plan.scenario_id JOIN scenario_version ON scenario_version.id = version_id;

CREATE VIEW gis.plan_costs AS SELECT
  id AS plan_id,
  line ->> 'category' AS category,
  (line ->> 'cost')::double precision AS cost
FROM plan, json_array_elements(summary -> 'costBreakdown') AS line;

CREATE VIEW gis.plan_trenches AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'kind') AS kind,
  (properties ->> 'ductId') AS duct_id,
  (properties ->> 'fiberCount')::double precision AS fiber_count,
  (properties ->> 'lengthM')::double precision AS length_m,
  (properties ->> 'cost')::double precision AS cost,
  (properties ->> 'isBuilt')::boolean AS is_built,
  geom::geometry(LineString, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'trenches';

CREATE VIEW gis.plan_fibers AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'fromId') AS from_id,
  (properties ->> 'toId') AS to_id,
  (properties ->> 'oltId') AS olt_id,
  (properties ->> 'portNumber')::double precision AS port_number,
  (properties ->> 'lengthM')::double precision AS length_m,
  geom::geometry(LineString, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'fibers';

CREATE VIEW gis.plan_radio_links AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'kind') AS kind,
  (properties ->> 'fromId') AS from_id,
  (properties ->> 'toId') AS to_id,
  (properties ->> 'powerShare')::double precision AS power_share,
  geom::geometry(LineString, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'radio_links';

CREATE VIEW gis.plan_test_points AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'siteId') AS site_id,
  (properties ->> 'snrDb')::double precision AS snr_db,
  (properties ->> 'signalDbm')::double precision AS signal_dbm,
  (properties ->> 'covered')::boolean AS covered,
  geom::geometry(Point, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'test_points';

CREATE VIEW gis.plan_demands AS SELECT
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
  geom::geometry(Point, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'demands';

CREATE VIEW gis.plan_splitters AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'siteId') AS site_id,
  (properties ->> 'name') AS name,
  (properties ->> 'ratio')::double precision AS ratio,
  (properties ->> 'stage')::double precision AS stage,
  (properties ->> 'cost')::double precision AS cost,
  geom::geometry(Point, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'splitters';

CREATE VIEW gis.plan_relays AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'siteId') AS site_id,
  (properties ->> 'name') AS name,
  (properties ->> 'cost')::double precision AS cost,
  (properties ->> 'channel')::double precision AS channel,
  geom::geometry(Point, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'relays';

CREATE VIEW gis.plan_stations AS SELECT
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
  geom::geometry(Point, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'stations';

CREATE VIEW gis.plan_olts AS SELECT
  plans.fid::bigint * 1000000000 + position AS fid,
  plans.plan_id,
  scenario_id,
  is_latest,
  (properties ->> 'siteId') AS site_id,
  (properties ->> 'name') AS name,
  (properties ->> 'ports')::double precision AS ports,
  (properties ->> 'cost')::double precision AS cost,
  geom::geometry(Point, 4326) AS geom
FROM plan_feature JOIN gis.plans USING (plan_id) WHERE layer = 'olts';
