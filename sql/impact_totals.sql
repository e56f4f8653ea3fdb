-- impact_totals: The direct, indirect and induced effects of each stored change in final demand,
--       added up over sectors and regions. Estimated tables have 80% intervals.
--   scenario: The scenario's name.
--   output: The change in output.
--   value_added: The change in value added.
--   wages: The change in wages.
--   employment: The change in employment, in the table's employment_unit.
--   output_low: The lower end of the 80% interval.
--   output_high: The upper end.
--   value_added_low: The lower end of the 80% interval.
--   value_added_high: The upper end.
--   wages_low: The lower end of the 80% interval.
--   wages_high: The upper end.
--   employment_low: The lower end of the 80% interval.
--   employment_high: The upper end.
-- @stores impact_intervals: output_low, output_high, value_added_low, value_added_high, wages_low,
--       wages_high, employment_low, employment_high DOUBLE
-- @key dataset, region, year, scenario
-- @references tables
CREATE VIEW impact_totals_history AS
WITH sums AS (
    SELECT
        entry_id, dataset, region, region_name, region_name_local, year, version, result_version,
        variant AS scenario, unit, is_latest, commit_number, replaced_in,
        sum(output) AS output, sum(value_added) AS value_added, sum(wages) AS wages,
        sum(employment) AS employment
    FROM _rows_while_inputs_last('impacts')
    GROUP BY ALL
)
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version, scenario, unit,
    output, output_low, output_high, value_added, value_added_low, value_added_high,
    wages, wages_low, wages_high, employment, employment_low, employment_high,
    is_latest, commit_number, replaced_in
FROM sums
LEFT JOIN _files('impact_intervals') USING (entry_id, dataset, region, year, version);
