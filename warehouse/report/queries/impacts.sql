-- The total effect of each change in final demand on an estimated table, with its interval.
SELECT
    dataset, region, year, scenario, unit,
    output AS value, output_low AS low, output_high AS high
FROM impact_totals SEMI JOIN chosen USING (dataset, region, year)
WHERE output_low IS NOT NULL
ORDER BY dataset, region, year, scenario
