-- calibrations: The deltas that calibrate found: for each known table, and pooled.
--   region: The region fitted; empty for the pooled fit.
--   year: The year fitted; empty for the pooled fit.
--   sector: The buying sector of an sflq delta; empty for one delta for all.
--   delta: The delta with the least error.
--   error: The error at the fitted delta, which flatters it.
--   held_out_delta: The delta fitted on the other regions alone.
--   held_out_error: The error at that delta: what to expect for a region without a survey.
--   version: The calibration's version, counted from 1.
-- @stores deltas: target, measure, truth_region, sector VARCHAR; truth_year INTEGER; delta, error,
--       held_out_delta, held_out_error DOUBLE
-- @key calibration, region, year, sector
CREATE VIEW calibrations_history AS
SELECT
    dataset AS calibration, version, method, target, measure,
    truth_region AS region, truth_year AS year, sector, delta, error, held_out_delta,
    held_out_error,
    is_latest, commit_number, replaced_in
FROM _rows('deltas');
