-- export_changes: The make-up of each region's exports against the nearest earlier year. For
--       estimated provinces these changes are close to noise.
--   domestic_value_added_share: Domestic value added over gross exports.
--   domestic_value_added_share_change: That share less the earlier one.
--   vertical_specialization: Import content over gross exports.
--   vertical_specialization_change: That share less the earlier one.
--   prices: The prices of this year's table: current, previous year, the base year, or constant.
--   previous_prices: The prices of the earlier year's table.
CREATE VIEW export_changes AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    lag(year) OVER earlier AS previous_year,
    domestic_value_added_share,
    domestic_value_added_share - lag(domestic_value_added_share) OVER earlier
        AS domestic_value_added_share_change,
    vertical_specialization,
    vertical_specialization - lag(vertical_specialization) OVER earlier
        AS vertical_specialization_change,
    coalesce(stated_prices, 'current') AS prices,
    lag(coalesce(stated_prices, 'current')) OVER earlier AS previous_prices
FROM export_summary
LEFT JOIN _stated_prices() USING (dataset, region, year, version)
WINDOW earlier AS (PARTITION BY dataset, region ORDER BY _start_of(year));
