-- interregional_trade: Each region's sales of each product to each region, itself included.
--   to_region: The buying region's code.
--   to_region_name: The buying region's name in English.
--   value: Sales for intermediate and final use.
-- @stores trade: sector, sector_name, sector_name_local, to_region VARCHAR; value DOUBLE
-- @key dataset, region, year, sector, to_region
-- @references tables
CREATE VIEW interregional_trade_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    sector, sector_name, sector_name_local, to_region, to_region_name, unit, value,
    is_latest, commit_number, replaced_in
FROM _rows('trade')
LEFT JOIN (SELECT code, name AS to_region_name FROM _regions()) ON code = to_region;
