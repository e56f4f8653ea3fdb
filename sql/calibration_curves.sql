-- calibration_curves: The error at each delta tried, for each known table.
--   delta: The delta tried.
--   error: The error there.
--   version: The calibration's version, counted from 1.
-- @stores delta_curves: target, measure, truth_region VARCHAR; truth_year INTEGER; delta, error
--       DOUBLE
-- @key calibration, region, year, delta
CREATE VIEW calibration_curves_history AS
SELECT
    dataset AS calibration, version, method, target, measure,
    truth_region AS region, truth_year AS year, delta, error,
    is_latest, commit_number, replaced_in
FROM _rows('delta_curves');
