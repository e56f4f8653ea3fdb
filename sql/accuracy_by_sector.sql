-- accuracy_by_sector: Each sector's multiplier, rank and value added, estimated and known.
--   true_output: Output in the known table.
--   multiplier: The estimated output multiplier.
--   true_multiplier: The known output multiplier.
--   rank: The sector's place by estimated multiplier, 1 for the largest.
--   true_rank: Its place by known multiplier.
--   rank_change: How many places higher the estimate puts it.
--   value_added: Value added in the estimate.
--   true_value_added: Value added in the known table.
--   value_added_percent: Estimated value added as a percentage of the known.
-- @stores sector_accuracy: sector, sector_name, sector_name_local, truth, basis VARCHAR; rank,
--       true_rank, rank_change INTEGER; true_output, multiplier, true_multiplier, value_added,
--       true_value_added, value_added_percent DOUBLE
-- @key dataset, region, year, truth, basis, sector
-- @references tables
CREATE VIEW accuracy_by_sector_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    truth, basis, sector, sector_name, sector_name_local, true_output, multiplier, true_multiplier,
    rank, true_rank, rank_change, value_added, true_value_added, value_added_percent,
    is_latest, commit_number, replaced_in
FROM _rows_while_inputs_last('sector_accuracy');
