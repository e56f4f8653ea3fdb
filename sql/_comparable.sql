-- _comparable: Internal. The view sector_accounts with the scale of its units. Figures of one
--       currency and price_base may be added, once each is multiplied by its scale.
-- A unit that only tables of format 1 have was never parsed, and counts as a currency of its own.
CREATE MACRO _comparable(with_costs) AS TABLE
WITH facts AS MATERIALIZED (SELECT * FROM _files('facts'))
SELECT
    a.* EXCLUDE (imports, imported_inputs),
    coalesce(m.currency, a.unit, '?') AS currency,
    coalesce(m.scale, 1) AS scale,
    coalesce(a.prices, 'current') AS price_base,
    coalesce(j.employment_measure, '?') AS employment_measure,
    coalesce(j.employment_scale, 1) AS employment_scale
FROM _sector_totals(with_costs, false) AS a
LEFT JOIN (
    SELECT money_unit, arg_max(currency, entry_id) AS currency, arg_max(scale, entry_id) AS scale
    FROM facts GROUP BY money_unit
) AS m ON m.money_unit = a.unit
LEFT JOIN (
    SELECT
        employment_unit,
        arg_max(employment_measure, entry_id) AS employment_measure,
        arg_max(employment_scale, entry_id) AS employment_scale
    FROM facts GROUP BY employment_unit
) AS j ON j.employment_unit = a.employment_unit
WHERE a.is_latest;
