-- sector_group_accounts: Sector totals by each stored grouping of sectors. Sectors without a group
--       form the group (ungrouped).
--   sectors: How many sectors were added.
--   employment: Employment.
CREATE VIEW sector_group_accounts AS
SELECT
    dataset, region, region_name, region_name_local, a.year, a.version,
    named."grouping", coalesce(g.group_code, '(ungrouped)') AS group_code, unit,
    CASE WHEN count(output) = count(*) THEN sum(output) END AS output,
    CASE WHEN count(value_added) = count(*) THEN sum(value_added) END AS value_added,
    CASE WHEN count(intermediate_cost) = count(*) THEN sum(intermediate_cost) END AS intermediate_cost,
    CASE WHEN count(employment) = count(*) THEN sum(employment) END AS employment,
    count(*) AS sectors
FROM sector_accounts AS a
CROSS JOIN (SELECT DISTINCT "grouping" FROM groupings WHERE members = 'sectors') AS named
LEFT JOIN groupings AS g
    ON g."grouping" = named."grouping" AND g.code = a.sector AND coalesce(g.year, a.year) = a.year
GROUP BY ALL;
