-- sector_growth: Growth at current prices since the nearest earlier year. A code whose name or unit
--       changed starts afresh.
--   output_growth: Output over the earlier output, less 1.
--   value_added_growth: Value added over the earlier value added, less 1.
--   annual_output_growth: Output growth as a compound rate a year.
CREATE VIEW sector_growth AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    sector, sector_name, sector_name_local, unit, output, value_added,
    lag(year) OVER earlier AS previous_year,
    output / nullif(lag(output) OVER earlier, 0) - 1 AS output_growth,
    value_added / nullif(lag(value_added) OVER earlier, 0) - 1 AS value_added_growth,
    pow(1 + output_growth, 1 / (year - previous_year)) - 1 AS annual_output_growth
FROM sector_accounts
WINDOW earlier AS (PARTITION BY dataset, region, sector, sector_name, unit ORDER BY year);
