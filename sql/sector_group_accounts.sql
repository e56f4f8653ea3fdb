-- sector_group_accounts: Sector totals by each stored grouping of sectors. Sectors without a group
--       form the group (ungrouped).
--   sectors: How many sectors were added.
--   employment: Employment.
CREATE VIEW sector_group_accounts AS
SELECT
    dataset, region, region_name, region_name_local, a.year, a.version,
    named."grouping", coalesce(g.group_code, '(ungrouped)') AS group_code, unit,
    _whole_sum(output, 1) AS output,
    _whole_sum(value_added, 1) AS value_added,
    _whole_sum(intermediate_cost, 1) AS intermediate_cost,
    _whole_sum(employment, 1) AS employment,
    count(*) AS sectors, employment_unit, prices
FROM _sector_totals(true, false) AS a
CROSS JOIN (SELECT DISTINCT "grouping" FROM groupings WHERE members = 'sectors') AS named
LEFT JOIN groupings AS g
    ON g."grouping" = named."grouping" AND g.code = a.sector AND coalesce(g.year, a.year) = a.year
WHERE a.is_latest
GROUP BY ALL;
