-- sector_shares: Shares and location quotients. The nation is the parent's table in the same dataset
--       and year, or else the sum of two or more regions with that parent. Among regions without a
--       parent, one that exceeds two or more others together in every sector is their nation. A
--       figure is empty if it needs a missing one, or units that do not convert.
--   share_of_region: The sector's share of the region's output.
--   value_added_share_of_region: The sector's share of the region's value added.
--   share_of_nation: The region's share of the sector's output in the nation.
--   location_quotient: The sector's share of the region's output, over its share of the nation's.
--   value_added_location_quotient: The same by value added.
--   nation: The region that it was set against; (sum) for the sum of the regions beside it.
CREATE VIEW sector_shares AS
WITH accounts AS MATERIALIZED (
    SELECT
        *,
        currency || ' ' || price_base AS terms,
        output * scale AS made,
        value_added * scale AS added,
        CASE WHEN count(output) OVER one = count(*) OVER one THEN sum(output) OVER one END
            AS all_output,
        CASE WHEN count(value_added) OVER one = count(*) OVER one THEN sum(value_added) OVER one END
            AS all_value_added
    FROM _comparable()
    WINDOW one AS (PARTITION BY dataset, region, year)
),
dominant AS (
    SELECT dataset, year, region AS nation
    FROM (
        SELECT
            dataset, year, region, count(*) OVER peers AS regions,
            2 * coalesce(made, added) >= sum(coalesce(made, added)) OVER peers AS exceeds
        FROM accounts WHERE parent IS NULL
        WINDOW peers AS (PARTITION BY dataset, year, sector)
    )
    GROUP BY ALL
    HAVING bool_and(exceeds) AND min(regions) > 2
),
placed AS MATERIALIZED (
    SELECT accounts.*, coalesce(parent, nullif(nation, region), '') AS family
    FROM accounts LEFT JOIN dominant USING (dataset, year)
),
sums AS (
    SELECT
        dataset, year, family, sector, '(sum)' AS nation, any_value(terms) AS terms,
        _whole_sum(made, 1) AS made, _whole_sum(added, 1) AS added,
        count(DISTINCT terms) = 1 AS converts
    FROM placed
    ANTI JOIN (SELECT dataset, year, region AS family FROM accounts) USING (dataset, year, family)
    GROUP BY dataset, year, family, sector
),
sizes AS (
    SELECT dataset, year, family, count(DISTINCT region) AS regions FROM placed GROUP BY ALL
),
nations AS (
    SELECT
        *,
        CASE WHEN count(made) OVER one = count(*) OVER one THEN sum(made) OVER one END AS all_made,
        CASE WHEN count(added) OVER one = count(*) OVER one THEN sum(added) OVER one END AS all_added
    FROM (
        SELECT dataset, year, region AS family, sector, region AS nation, terms, made, added
        FROM accounts
        UNION ALL
        SELECT dataset, year, family, sector, nation, terms, made, added
        FROM sums JOIN sizes USING (dataset, year, family)
        WHERE regions > 1
        QUALIFY bool_and(converts) OVER (PARTITION BY dataset, year, family)
    )
    WINDOW one AS (PARTITION BY dataset, year, family)
)
SELECT
    dataset, region, region_name, region_name_local, parent, year, version,
    sector, sector_name, sector_name_local,
    output / nullif(all_output, 0) AS share_of_region,
    value_added / nullif(all_value_added, 0) AS value_added_share_of_region,
    placed.made / nullif(nations.made, 0) AS share_of_nation,
    share_of_region * all_made / nullif(nations.made, 0) AS location_quotient,
    value_added_share_of_region * all_added / nullif(nations.added, 0)
        AS value_added_location_quotient,
    nation
FROM placed
LEFT JOIN nations USING (dataset, year, family, sector, terms);
