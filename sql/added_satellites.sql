-- added_satellites: The figures that `iow satellite` added to each table, as they were given.
--   satellite: The satellite's code.
--   code: The sector or the coarser code that the figure was given for.
--   sectors: The sectors that it was spread over, as a JSON list.
--   value: The figure.
-- @stores added_satellites: satellite, satellite_unit, code, sectors VARCHAR; value DOUBLE
-- @key dataset, region, year, satellite, code
-- @references tables
CREATE VIEW added_satellites_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    satellite, satellite_unit, code, sectors, value,
    is_latest, commit_number, replaced_in
FROM _rows('added_satellites');
