-- sector_growth: Growth since the nearest earlier year, in the tables' own prices. A code whose
--       name, currency or price base changed starts afresh, as does every table at the previous
--       year's prices. Solar Hijri and Gregorian years are ordered in time.
--   output_growth: Output over the earlier output, less 1.
--   value_added_growth: Value added over the earlier value added, less 1; empty after a loss.
--   annual_output_growth: Output growth as a compound rate a year.
--   prices: The prices that growth is in: current, which includes inflation, or the base year of
--       `iow deflate`; previous year; or constant, if the base year is not stated.
CREATE VIEW sector_growth AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    sector, sector_name, sector_name_local, unit, output, value_added,
    lag(year) OVER earlier AS previous_year,
    output / nullif(lag(output) OVER earlier, 0) * (scale / lag(scale) OVER earlier) - 1
        AS output_growth,
    value_added / nullif(greatest(lag(value_added) OVER earlier, 0), 0)
        * (scale / lag(scale) OVER earlier) - 1 AS value_added_growth,
    pow(1 + output_growth, 1 / (_start_of(year) - _start_of(previous_year))) - 1
        AS annual_output_growth,
    price_base AS prices
FROM _comparable(false)
WINDOW earlier AS (
    PARTITION BY
        dataset, region, sector, sector_name, currency, price_base,
        CASE WHEN price_base = 'previous year' THEN year END
    ORDER BY _start_of(year)
);
