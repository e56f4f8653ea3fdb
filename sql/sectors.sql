-- sectors: The sectors and products of each table, in its own order.
--   axis: product or industry, if known.
--   position: The place in the table, from 1.
-- @stores sectors: side, code, name, name_local VARCHAR; position INTEGER
-- @key dataset, region, year, axis, sector
-- @references tables
CREATE VIEW sectors_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    CASE
        WHEN side = 'product' THEN 'product' WHEN kind = 'supply-use' THEN 'industry' ELSE axis
    END AS axis,
    position, code AS sector, name AS sector_name, name_local AS sector_name_local,
    is_latest, commit_number, replaced_in
FROM _rows('sectors')
WHERE kind <> 'accounts' OR side = 'sector';
