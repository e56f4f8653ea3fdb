-- How far each dataset's multipliers are from the known ones.
SELECT
    dataset, split_part(truth, '/', 1) AS truth, basis, avg(value) AS error, count(*) AS tables,
    list(DISTINCT region) AS regions
FROM accuracy SEMI JOIN chosen USING (dataset, region, year)
WHERE target = 'multipliers' AND measure = 'mape'
GROUP BY ALL
ORDER BY truth, basis, error
