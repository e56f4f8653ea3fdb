-- region_group_accounts: Sector totals by each stored grouping of regions, added as in
--       nation_accounts. Regions without a group form the group (ungrouped), unless they overlap
--       one that has a group. A region that lies in another of its group is not added again.
--   regions: How many regions were added.
--   employment: Employment.
CREATE VIEW region_group_accounts AS
WITH groups AS MATERIALIZED (SELECT * FROM groupings WHERE members = 'regions'),
nested AS MATERIALIZED (SELECT * FROM _ancestors()),
placed AS MATERIALIZED (
    SELECT a.dataset, a.region, a.year, named."grouping", g.group_code
    FROM tables AS a
    CROSS JOIN (SELECT DISTINCT "grouping" FROM groups) AS named
    LEFT JOIN groups AS g
        ON g."grouping" = named."grouping" AND g.code = a.region
        AND coalesce(g.year, a.year) = a.year
),
pairs AS MATERIALIZED (
    SELECT
        part.dataset, part.year, part."grouping",
        part.region AS part, part.group_code AS part_group,
        whole.region AS whole, whole.group_code AS whole_group
    FROM placed AS part
    JOIN nested ON nested.region = part.region
    JOIN placed AS whole
        ON whole.region = nested.ancestor AND whole.dataset = part.dataset
        AND whole.year = part.year AND whole."grouping" = part."grouping"
),
idle_wholes AS (
    SELECT dataset, year, "grouping", whole FROM pairs
    WHERE whole_group IS NULL AND part_group IS NOT NULL
),
left_out AS (
    SELECT dataset, year, "grouping", whole AS region FROM idle_wholes
    UNION
    SELECT dataset, year, "grouping", part
    FROM pairs ANTI JOIN idle_wholes USING (dataset, year, "grouping", whole)
    WHERE part_group IS NULL OR part_group = whole_group
)
SELECT
    dataset, year, "grouping", coalesce(group_code, '(ungrouped)') AS group_code, sector,
    any_value(sector_name) AS sector_name, any_value(sector_name_local) AS sector_name_local,
    arg_max(unit, scale) AS unit,
    _whole_sum(output, scale) AS output,
    _whole_sum(value_added, scale) AS value_added,
    _whole_sum(intermediate_cost, scale) AS intermediate_cost,
    CASE WHEN count(DISTINCT employment_measure) = 1 THEN _whole_sum(employment, employment_scale) END
        AS employment,
    count(*) AS regions,
    arg_max(employment_unit, employment_scale) AS employment_unit,
    max(prices) AS prices
FROM (SELECT * FROM placed ANTI JOIN left_out USING (dataset, year, "grouping", region))
JOIN _comparable(true) USING (dataset, region, year)
GROUP BY dataset, year, "grouping", group_code, sector, currency, price_base;
