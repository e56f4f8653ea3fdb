-- Each region's sales to each region, itself included.
SELECT
    dataset, region, year, unit,
    list([to_region] ORDER BY to_region) AS names, list(value ORDER BY to_region) AS figures
FROM (
    SELECT dataset, region, year, unit, to_region, sum(value) AS value
    FROM interregional_trade SEMI JOIN chosen USING (dataset, region, year)
    GROUP BY ALL
)
GROUP BY ALL
ORDER BY dataset, region, year
