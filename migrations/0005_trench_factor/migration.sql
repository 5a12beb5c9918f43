-- The new column comes last, so that views built on this one keep working.
CREATE OR REPLACE VIEW gis.ducts AS SELECT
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
  geom,
  (data ->> 'trenchFactor')::double precision AS trench_factor
FROM duct JOIN project ON project.id = project_id WHERE until_revision IS NULL;
