-- footprints: The value added, imports, jobs and other satellites behind each final category and
--       behind exports, as analyze computed them on the domestic basis. Add up one figure at a time.
--   figure: output, value_added and its parts such as wages, product_taxes on inputs, imports of
--       inputs, a satellite, or final_imports: what the category itself buys from outside.
--   unit: The figure's unit: the table's unit of money, or the satellite's.
--   category: The final category, or exports.
--   destination: For exports: abroad, regions or outside.
--   sector: The sector in which the figure arises; for final_imports, the product.
--   value: The part of the sector's figure that is due to this category.
-- @stores output_by_use: category, destination, sector VARCHAR; output, final_imports DOUBLE
-- @key dataset, region, year, figure, category, destination, sector
-- @references tables
CREATE VIEW footprints_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    CASE WHEN is_bought THEN 'final_imports' ELSE figure END AS figure,
    category, destination, sector, sector_name, sector_name_local,
    CASE WHEN is_bought OR is_money THEN unit ELSE figure_unit END AS unit,
    CASE WHEN is_bought THEN final_imports ELSE intensity * output END AS value,
    is_latest, commit_number, replaced_in
FROM (
    -- Each row stands for the output that the use needs, and again for the imports that it buys.
    SELECT *, unnest([false, true]) AS is_bought
    FROM _rows('output_by_use')
    LEFT JOIN (
        SELECT entry_id, dataset, region, year, sector, sector_name, sector_name_local
        FROM _content_files('multipliers')
    ) USING (entry_id, dataset, region, year, sector)
)
LEFT JOIN (SELECT *, false AS is_bought FROM _intensities())
    USING (entry_id, dataset, region, year, sector, is_bought)
WHERE CASE WHEN is_bought THEN final_imports <> 0 ELSE intensity IS NOT NULL END;
