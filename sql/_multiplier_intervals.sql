-- _multiplier_intervals: Internal. The intervals of value-added, wage and job multipliers.
-- @stores multiplier_intervals: sector VARCHAR; value_added_multiplier_low,
--       value_added_multiplier_high, wage_multiplier_low, wage_multiplier_high,
--       employment_multiplier_low, employment_multiplier_high,
--       interval_factor_low, interval_factor_high DOUBLE
CREATE MACRO _multiplier_intervals() AS TABLE
SELECT
    entry_id AS of_entry, sector AS of_sector,
    * EXCLUDE (entry_id, dataset, region, year, version, sector)
FROM _content_files('multiplier_intervals');
