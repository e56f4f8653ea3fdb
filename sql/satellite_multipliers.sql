-- satellite_multipliers: The multipliers of each satellite account, such as jobs or emissions.
--   satellite: The satellite's code.
--   coefficient: The satellite per unit of the sector's own output.
--   multiplier: The satellite in all sectors per unit of final demand.
--   type_ii_multiplier: The same with the spending of wages.
-- @stores satellite_multipliers: sector, sector_name, sector_name_local, satellite VARCHAR;
--       coefficient, multiplier, type_ii_multiplier DOUBLE
-- @key dataset, region, year, basis, satellite, sector
-- @references tables
CREATE VIEW satellite_multipliers_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    variant AS basis, sector, sector_name, sector_name_local, unit, satellite, coefficient,
    multiplier, type_ii_multiplier, satellite_unit,
    is_latest, commit_number, replaced_in
FROM _rows('satellite_multipliers')
LEFT JOIN (
    SELECT dataset, region, year, version, satellite, satellite_unit FROM _files('satellite_units')
) USING (dataset, region, year, version, satellite);
