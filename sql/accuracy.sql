-- accuracy: How far each table is from a known one, by target and measure.
--   value: The error.
-- @stores accuracy: truth, basis, target, measure VARCHAR; value DOUBLE
-- @key dataset, region, year, truth, basis, target, measure
-- @references tables
CREATE VIEW accuracy_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    truth, basis, target, measure, value,
    is_latest, commit_number, replaced_in
FROM _rows_while_inputs_last('accuracy');
