-- cells: Every cell of every table, in the long format. A cell that is not listed is zero.
--   block: The part of the table, such as intermediate, final or value_added.
--   origin: For use: total, or domestic, abroad, regions or outside.
--   row_code: The row's product or category.
--   row_name: The row's name in English, if it is a product.
--   row_name_local: The row's name in the local language.
--   col_code: The column's sector or category.
--   col_name: The column's name in English, if it is a sector.
--   col_name_local: The column's name in the local language.
--   value: The figure; empty if it is withheld.
--   unit: The table's unit of money, or the satellite's unit.
-- @stores cells: block, origin, row_code, col_code VARCHAR; value DOUBLE
-- @key dataset, region, year, block, origin, row_code, col_code
CREATE VIEW cells_history AS
SELECT
    c.dataset, c.region, c.region_name, c.region_name_local, c.year, c.version,
    c.block, c.origin,
    c.row_code, r.name AS row_name, r.name_local AS row_name_local,
    c.col_code, s.name AS col_name, s.name_local AS col_name_local,
    c.value, CASE WHEN c.block = 'satellite' THEN u.satellite_unit ELSE c.unit END AS unit,
    c.is_latest, c.commit_number, c.replaced_in
FROM _rows('cells') AS c
LEFT JOIN _files('satellite_units') AS u ON u.entry_id = c.entry_id AND u.satellite = c.row_code
LEFT JOIN _files('sectors') AS r
    ON r.entry_id = c.entry_id
    AND r.code = c.row_code
    AND r.side = CASE
        WHEN c.block NOT IN ('supply', 'intermediate', 'final', 'exports', 'imports', 'valuation')
            THEN NULL
        WHEN c.kind = 'symmetric' THEN 'sector'
        ELSE 'product'
    END
LEFT JOIN _files('sectors') AS s
    ON s.entry_id = c.entry_id
    AND s.code = c.col_code
    AND s.side = CASE
        WHEN c.block NOT IN ('final', 'exports', 'imports', 'valuation') THEN 'sector'
    END;
