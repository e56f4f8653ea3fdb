-- national_export_origins: Whose value added is in the nation's exports, by the region and sector
--       that earn it.
--   direct_value_added: In what the region exports abroad itself.
--   indirect_value_added: In what reaches the border through other regions.
--   value_added: Both together.
-- @stores export_origins: sector, sector_name, sector_name_local VARCHAR; direct_value_added,
--       indirect_value_added DOUBLE
-- @key dataset, region, year, sector
-- @references tables
CREATE VIEW national_export_origins_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    sector, sector_name, sector_name_local, unit, direct_value_added, indirect_value_added,
    direct_value_added + indirect_value_added AS value_added,
    is_latest, commit_number, replaced_in
FROM _rows('export_origins');
