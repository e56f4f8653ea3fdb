-- value_added_flows: The value added that each region and sector earns in each region's exports,
--       and in its final use.
--   to_region: The region that exports or absorbs it, the earner included; or abroad.
--   to_region_name: That region's name in English.
--   in_exports: Value added in the gross exports of to_region, to other regions and abroad.
--   in_final_use: Value added in the final use of to_region. Over all of them, it is all value added.
-- @stores value_added_flows: sector, sector_name, sector_name_local, to_region VARCHAR; in_exports,
--       in_final_use DOUBLE
-- @key dataset, region, year, sector, to_region
-- @references tables
CREATE VIEW value_added_flows_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    sector, sector_name, sector_name_local, to_region, to_region_name, unit, in_exports,
    in_final_use,
    is_latest, commit_number, replaced_in
FROM _rows('value_added_flows')
LEFT JOIN (SELECT code, name AS to_region_name FROM _regions()) ON code = to_region;
