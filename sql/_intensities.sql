-- _intensities: Internal. Each figure per unit of each sector's output, for the view footprints.
-- The stored employment is for tables that have it only in parts. A satellite that is named like a
-- figure of money is told from it by a prefix.
-- @stores intensities: sector VARCHAR; output, imports, product_taxes, value_added, wages, taxes,
--       depreciation, surplus, employment DOUBLE
CREATE MACRO _intensities() AS TABLE
SELECT
    entry_id, dataset, region, year, sector, figure, intensity,
    figure <> 'employment' AS is_money,
    CASE WHEN figure = 'employment' THEN employment_unit END AS figure_unit
FROM (
    SELECT
        entry_id, dataset, region, year, version, sector,
        unnest([
            'output', 'imports', 'product_taxes', 'value_added', 'wages', 'taxes', 'depreciation',
            'surplus', 'employment'
        ]) AS figure,
        unnest([
            output, imports, product_taxes, value_added, wages, taxes, depreciation,
            surplus, employment
        ]) AS intensity
    FROM _content_files('intensities')
)
LEFT JOIN (SELECT dataset, region, year, version, employment_unit FROM _files('facts'))
    USING (dataset, region, year, version)
WHERE intensity IS NOT NULL
UNION ALL
SELECT
    entry_id, dataset, region, year, sector,
    CASE
        WHEN satellite IN (
            'output', 'imports', 'final_imports', 'product_taxes', 'value_added',
            'value_added_in_exports', 'wages', 'taxes', 'depreciation', 'surplus', 'gross'
        ) THEN 'satellite.' || satellite
        ELSE satellite
    END,
    coefficient, false, satellite_unit
FROM _content_files('satellite_multipliers')
LEFT JOIN (
    SELECT dataset, region, year, version, satellite, satellite_unit FROM _files('satellite_units')
) USING (dataset, region, year, version, satellite);
