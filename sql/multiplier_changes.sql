-- multiplier_changes: Each multiplier against the nearest earlier year. A code whose name changed
--       starts afresh.
--   output_multiplier_change: The output multiplier less the earlier one.
--   value_added_multiplier_change: The value-added multiplier less the earlier one.
--   rank_change: How many places the sector rose by output multiplier.
--   prices: The prices of this year's table: current, previous year, the base year, or constant.
--   previous_prices: The prices of the earlier year's table.
CREATE VIEW multiplier_changes AS
SELECT
    dataset, region, region_name, region_name_local, year, version, basis,
    sector, sector_name, sector_name_local,
    lag(year) OVER earlier AS previous_year,
    output_multiplier,
    output_multiplier - lag(output_multiplier) OVER earlier AS output_multiplier_change,
    value_added_multiplier,
    value_added_multiplier - lag(value_added_multiplier) OVER earlier
        AS value_added_multiplier_change,
    lag(output_multiplier_rank) OVER earlier - output_multiplier_rank AS rank_change,
    coalesce(stated_prices, 'current') AS prices,
    lag(coalesce(stated_prices, 'current')) OVER earlier AS previous_prices
FROM multipliers
LEFT JOIN _stated_prices() USING (dataset, region, year, version)
WINDOW earlier AS (PARTITION BY dataset, region, basis, sector, sector_name ORDER BY _start_of(year));
