-- The change in each figure between two years, by factor.
SELECT
    dataset, region, year, from_year, figure, unit, prices,
    list([factor] ORDER BY factor) AS names, list(value ORDER BY factor) AS figures
FROM (
    SELECT dataset, region, year, from_year, figure, unit, prices, factor, sum(value) AS value
    FROM structural_change SEMI JOIN chosen USING (dataset, region, year)
    GROUP BY ALL
)
GROUP BY ALL
ORDER BY dataset, region, year, from_year, figure
