-- The value added of the tables at a base year's prices, where none of it is missing.
SELECT
    dataset, region, year, unit, prices, _start_of(year) AS start, sum(value_added) AS value_added
FROM _sector_totals(false, false)
SEMI JOIN (
    FROM tables SEMI JOIN chosen USING (dataset, region, year)
    WHERE prices NOT IN ('current', 'previous year')
) USING (dataset, region, year)
WHERE is_latest
GROUP BY ALL
HAVING count(value_added) = count(*) AND sum(value_added) > 0
ORDER BY dataset, region, start
