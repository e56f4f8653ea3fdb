-- printed_totals: The sums over sectors that accounts print. They are no part of the cells.
--   block: The figure's block, such as value_added.
--   row_code: The figure's row, such as gross.
--   sectors: The codes of the sectors that it covers, as JSON.
--   value: The total as printed, withheld cells included.
-- @stores totals: block, row_code, sectors VARCHAR; value DOUBLE
CREATE VIEW printed_totals_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    block, row_code, sectors, value, unit,
    is_latest, commit_number, replaced_in
FROM _rows('totals');
