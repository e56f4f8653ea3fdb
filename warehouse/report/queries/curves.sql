-- The error at each delta, for the calibrations on any of the regions.
SELECT
    calibration, method, target, measure, list([delta, error] ORDER BY delta) AS points,
    any_value(regions) AS regions
FROM (
    SELECT
        calibration, method, target, measure, delta, avg(error) AS error,
        list(DISTINCT region) AS regions
    FROM calibration_curves
    GROUP BY ALL
)
WHERE list_has_any(regions, (SELECT list(DISTINCT region) FROM chosen))
GROUP BY ALL
ORDER BY calibration
