-- What arises in each region for the final use of each region.
SELECT
    dataset, region, year, figure, unit,
    list([to_region] ORDER BY to_region) AS names, list(value ORDER BY to_region) AS figures
FROM footprint_flows SEMI JOIN chosen USING (dataset, region, year)
WHERE to_region <> 'abroad' OR value <> 0
GROUP BY dataset, region, year, figure, unit
ORDER BY dataset, region, year, figure = 'value_added', figure
