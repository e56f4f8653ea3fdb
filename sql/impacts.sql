-- impacts: The effects of each stored change in final demand.
--   scenario: The scenario's name.
--   affected_region: Where the effect falls: the region itself, unless it ran across provinces.
--   effect: direct, indirect or induced.
--   output: The change in output.
--   value_added: The change in value added.
--   wages: The change in wages.
--   imports: The change in imported inputs.
--   product_taxes: The change in taxes less subsidies on inputs.
--   employment: The change in employment, in the table's employment_unit.
-- @stores impacts: sector, sector_name, sector_name_local, affected_region, effect VARCHAR; output,
--       value_added, wages, imports, product_taxes, employment DOUBLE
-- @key dataset, region, year, scenario, affected_region, effect, sector
-- @references tables
CREATE VIEW impacts_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    variant AS scenario, affected_region, sector, sector_name, sector_name_local, effect, unit,
    output, value_added, wages, imports, product_taxes, employment,
    is_latest, commit_number, replaced_in
FROM _rows_while_inputs_last('impacts');
