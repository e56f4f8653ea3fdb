-- error_bands: The errors behind the intervals of multipliers, measured on the user's surveys.
--   held_out_region: The region left out, whose intervals use this row; empty for all other
--       regions.
--   tables: The number of survey tables measured.
--   low: The 10th percentile of true over estimated multiplier.
--   high: The 90th percentile.
--   coverage: The share of true multipliers inside intervals that were measured without their
--       region.
--   version: The measurement's version, counted from 1.
-- @stores error_bands: held_out_region VARCHAR; tables INTEGER; low, high, coverage DOUBLE
CREATE VIEW error_bands_history AS
SELECT
    dataset, version,
    held_out_region, tables, low, high, coverage,
    is_latest, commit_number, replaced_in
FROM _rows('error_bands');
