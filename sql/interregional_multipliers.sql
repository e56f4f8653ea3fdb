-- interregional_multipliers: Multipliers split into the effect at home and the spillover to other
--       regions.
--   output_multiplier: Output in all regions per unit of final demand for this region's sector.
--   home_output_multiplier: The part in the region itself, with the feedback through others.
--   spillover_output_multiplier: The part in other regions.
--   home_value_added_multiplier: Value added in the region itself.
--   spillover_value_added_multiplier: Value added in other regions.
-- @stores spillovers: sector, sector_name, sector_name_local VARCHAR; output_multiplier,
--       home_output_multiplier, spillover_output_multiplier, home_value_added_multiplier,
--       spillover_value_added_multiplier DOUBLE
-- @key dataset, region, year, sector
-- @references tables
CREATE VIEW interregional_multipliers_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    sector, sector_name, sector_name_local, output_multiplier, home_output_multiplier,
    spillover_output_multiplier, home_value_added_multiplier, spillover_value_added_multiplier,
    is_latest, commit_number, replaced_in
FROM _rows('spillovers');
