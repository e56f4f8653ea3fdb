-- regions: Every region that has a table or stands in a regions file.
-- @key region
CREATE VIEW regions AS
SELECT
    coalesce(t.region, r.code) AS region,
    r.name AS region_name,
    r.name_local AS region_name_local,
    coalesce(r.parent, nullif(regexp_extract(coalesce(t.region, r.code), '^(.*)-', 1), '')) AS parent
FROM (SELECT DISTINCT region FROM _entries() WHERE result = '') AS t
FULL JOIN _regions() AS r ON r.code = t.region;
