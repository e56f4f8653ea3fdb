-- footprint_totals: The view footprints added up over sectors. Add up one figure at a time.
--   figure: As in footprints.
--   unit: The figure's unit: the table's unit of money, or the satellite's.
--   category: The final category, or exports.
--   destination: For exports: abroad, regions or outside.
--   value: The part of the region's figure that is due to this category.
-- @key dataset, region, year, figure, category, destination
-- @references tables
CREATE VIEW footprint_totals AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    figure, category, destination, unit, sum(value) AS value
FROM footprints
GROUP BY ALL;
