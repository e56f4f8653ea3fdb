-- structural_change: Why each figure changed between from_year and year, as decompose computed it.
--       The factors of one figure and from_year add up to its change.
--   from_year: The earlier year.
--   figure: output, value_added, value_added_in_exports, or a satellite.
--   unit: The figure's unit: the later table's unit of money, or the satellite's.
--   sector: The sector in which the figure arises.
--   factor: intensity (the figure per unit of output), import_share (of inputs), technology,
--       final_import_share, or the mix or level of final use with exports.
--   value: The change that is due to this factor.
--   prices: The later table's prices. If they are current, the change includes inflation.
-- @stores structural_change: sector, sector_name, sector_name_local, figure, figure_unit, factor
--       VARCHAR; from_year INTEGER; value DOUBLE
-- @key dataset, region, year, from_year, figure, factor, sector
-- @references tables
CREATE VIEW structural_change_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version, from_year,
    sector, sector_name, sector_name_local, figure, figure_unit AS unit, factor, value,
    coalesce(stated_prices, 'current') AS prices,
    is_latest, commit_number, replaced_in
FROM _rows_while_inputs_last('structural_change')
LEFT JOIN _stated_prices() USING (dataset, region, year, version);
