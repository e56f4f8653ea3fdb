-- footprint_flows: The value added, jobs and other satellites that arise in a region, by the region
--       whose final use calls for them, through all stages and across all borders of the model.
--   figure: value_added, or a satellite that all regions have.
--   unit: The figure's unit: the table's unit of money, or the satellite's.
--   to_region: The region whose final use calls for it, the region itself included; or abroad.
--   to_region_name: That region's name in English.
--   value: The part of the region's figure that is due to the final use of to_region.
-- @stores footprint_flows: figure, figure_unit, to_region VARCHAR; value DOUBLE
-- @key dataset, region, year, figure, to_region
-- @references tables
CREATE VIEW footprint_flows_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    figure, figure_unit AS unit, to_region, to_region_name, value,
    is_latest, commit_number, replaced_in
FROM _rows('footprint_flows')
LEFT JOIN (SELECT code, name AS to_region_name FROM _regions()) ON code = to_region;
