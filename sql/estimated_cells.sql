-- estimated_cells: The withheld cells of accounts that fill has estimated.
--   block: The figure's block, such as value_added.
--   row_code: The figure's row, such as gross.
--   value: The estimate.
--   basis: totals if the printed totals leave one value; else what the estimate started from:
--       other year, other figure or national mix.
-- @stores estimates: block, row_code, sector, basis VARCHAR; value DOUBLE
-- @key dataset, region, year, block, row_code, sector
-- @references tables
CREATE VIEW estimated_cells_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    block, row_code, sector, value, basis,
    is_latest, commit_number, replaced_in
FROM _rows('estimates');
