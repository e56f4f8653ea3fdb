-- The value added, wages, imported inputs and satellites behind each final category.
SELECT
    dataset, region, year, figure, unit,
    list([category] ORDER BY category) AS names, list(value ORDER BY category) AS figures
FROM (
    SELECT dataset, region, year, figure, unit, category, sum(value) AS value
    FROM footprints SEMI JOIN chosen USING (dataset, region, year)
    WHERE figure IN ('value_added', 'wages', 'imports', 'employment')
        OR figure IN (SELECT DISTINCT satellite FROM satellite_multipliers)
    GROUP BY ALL
)
GROUP BY dataset, region, year, figure, unit
HAVING sum(value) > 0
ORDER BY dataset, region, year, figure <> 'value_added', figure
