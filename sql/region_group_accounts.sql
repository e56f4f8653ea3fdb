-- region_group_accounts: Sector totals by each stored grouping of regions, one row a unit. Regions
--       without a group form the group (ungrouped).
--   regions: How many regions were added.
--   employment: Employment.
CREATE VIEW region_group_accounts AS
SELECT
    dataset, a.year, named."grouping", coalesce(g.group_code, '(ungrouped)') AS group_code, sector,
    any_value(sector_name) AS sector_name, any_value(sector_name_local) AS sector_name_local, unit,
    CASE WHEN count(output) = count(*) THEN sum(output) END AS output,
    CASE WHEN count(value_added) = count(*) THEN sum(value_added) END AS value_added,
    CASE WHEN count(intermediate_cost) = count(*) THEN sum(intermediate_cost) END AS intermediate_cost,
    CASE WHEN count(employment) = count(*) THEN sum(employment) END AS employment,
    count(*) AS regions
FROM sector_accounts AS a
CROSS JOIN (SELECT DISTINCT "grouping" FROM groupings WHERE members = 'regions') AS named
LEFT JOIN groupings AS g
    ON g."grouping" = named."grouping" AND g.code = a.region AND coalesce(g.year, a.year) = a.year
GROUP BY ALL;
