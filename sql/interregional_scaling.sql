-- interregional_scaling: What the published accounts were multiplied by to add up to the nation.
--   output_factor: The factor on output.
--   value_added_factor: The factor on value added.
-- @stores scaling: sector, sector_name, sector_name_local VARCHAR; output_factor,
--       value_added_factor DOUBLE
CREATE VIEW interregional_scaling_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    sector, sector_name, sector_name_local, output_factor, value_added_factor,
    is_latest, commit_number, replaced_in
FROM _rows('scaling');
