-- supply_effects: What each stored limit on output does to each sector. In a multi-region model,
--       every region has its rows, wherever the limit lies.
--   scenario: The scenario's name.
--   is_limited: Whether the scenario sets this sector's output.
--   output_change: The change in output, in the table's unit.
--   output_change_percent: The same in percent of the sector's output.
--   value_added_change: The change in value added, in the table's unit.
--   employment_change: The change in employment, in the table's employment_unit.
--   final_use_change: What the final use and exports of a limited sector give up.
-- @stores supply_effects: sector, sector_name, sector_name_local VARCHAR; is_limited INTEGER;
--       output_change, output_change_percent, value_added_change, employment_change,
--       final_use_change DOUBLE
-- @key dataset, region, year, scenario, sector
-- @references tables
CREATE VIEW supply_effects_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    variant AS scenario, sector, sector_name, sector_name_local, unit,
    is_limited = 1 AS is_limited, output_change, output_change_percent, value_added_change,
    employment_change, final_use_change,
    is_latest, commit_number, replaced_in
FROM _rows_while_inputs_last('supply_effects');
