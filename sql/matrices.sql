-- matrices: Coefficients and inverses, for the tables analyzed with --matrices.
--   row_code: The selling sector.
--   row_name: The selling sector's name in English.
--   col_code: The buying sector.
--   col_name: The buying sector's name in English.
--   coefficient: The input coefficient.
--   leontief: The cell of the Leontief inverse.
--   ghosh: The cell of the Ghosh inverse.
-- @stores matrices: row_code, row_name, col_code, col_name VARCHAR; coefficient, leontief, ghosh
--       DOUBLE
CREATE VIEW matrices_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    variant AS basis, row_code, row_name, col_code, col_name, coefficient, leontief, ghosh,
    is_latest, commit_number, replaced_in
FROM _rows('matrices');
