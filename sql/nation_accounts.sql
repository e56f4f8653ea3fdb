-- nation_accounts: Sector totals summed over the regions of each parent, in the largest of their
--       scales. Currencies and price bases stay apart. A sum that would lack a figure is empty.
--   region: The parent's code.
--   regions: How many regions were added.
--   employment: Employment.
CREATE VIEW nation_accounts AS
SELECT
    dataset, parent AS region, year, sector,
    any_value(sector_name) AS sector_name, any_value(sector_name_local) AS sector_name_local,
    arg_max(unit, scale) AS unit,
    _whole_sum(output, scale) AS output,
    _whole_sum(value_added, scale) AS value_added,
    _whole_sum(intermediate_cost, scale) AS intermediate_cost,
    CASE WHEN count(DISTINCT employment_measure) = 1 THEN _whole_sum(employment, employment_scale) END
        AS employment,
    count(*) AS regions,
    arg_max(employment_unit, employment_scale) AS employment_unit,
    max(prices) AS prices
FROM _comparable(true)
WHERE parent IS NOT NULL
GROUP BY dataset, parent, year, sector, currency, price_base;
