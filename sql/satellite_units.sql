-- satellite_units: The unit of each satellite account, where a table states it.
--   satellite: The satellite's code.
-- @stores satellite_units: satellite, satellite_unit VARCHAR
-- @key dataset, region, year, satellite
-- @references tables
CREATE VIEW satellite_units_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, satellite, satellite_unit,
    is_latest, commit_number, replaced_in
FROM _rows('satellite_units');
