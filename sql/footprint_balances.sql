-- footprint_balances: Each region's production-based and consumption-based accounts. What arises
--       outside the model is not known: for provinces, all that is in imports from abroad.
--   figure: value_added, or a satellite that all regions have.
--   unit: The figure's unit: the table's unit of money, or the satellite's.
--   production_based: What arises in the region's sectors.
--   consumption_based: What arises in all regions for this region's final use.
--   in_exports: What arises here for final use elsewhere, abroad included.
--   in_imports: What arises in the other regions for final use here.
-- @stores footprint_balances: figure, figure_unit VARCHAR; production_based, consumption_based,
--       in_exports, in_imports DOUBLE
-- @key dataset, region, year, figure
-- @references tables
CREATE VIEW footprint_balances_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    figure, figure_unit AS unit, production_based, consumption_based, in_exports, in_imports,
    is_latest, commit_number, replaced_in
FROM _rows('footprint_balances');
