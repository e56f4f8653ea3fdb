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
-- Every step is a window within one dataset and year, so a filter on those reaches the files.
CREATE VIEW sector_shares AS
WITH accounts AS (
    SELECT
        dataset, region, region_name, region_name_local, parent, year, version,
        sector, sector_name, sector_name_local, output, value_added, scale,
        currency || ' ' || price_base AS terms,
        output * scale AS made,
        value_added * scale AS added,
        CASE WHEN count(output) OVER one = count(*) OVER one THEN sum(output) OVER one END
            AS all_output,
        CASE WHEN count(value_added) OVER one = count(*) OVER one THEN sum(value_added) OVER one END
            AS all_value_added,
        2 * coalesce(made, added) >= sum(coalesce(made, added)) OVER peers AS exceeds,
        count(*) OVER peers AS peer_count
    FROM _comparable(false)
    WINDOW
        one AS (PARTITION BY dataset, region, year),
        peers AS (PARTITION BY dataset, year, sector, parent)
),
ranked AS (
    SELECT
        *,
        parent IS NULL AND bool_and(exceeds) OVER one AND min(peer_count) OVER one > 2 AS is_dominant
    FROM accounts
    WINDOW one AS (PARTITION BY dataset, region, year)
),
placed AS (
    SELECT
        *,
        min(CASE WHEN is_dominant THEN region END) OVER (PARTITION BY dataset, year) AS dominant,
        coalesce(parent, nullif(dominant, region), '') AS home
    FROM ranked
),
-- Each line stands twice: as a member of its parent's family, and as the head of its own.
doubled AS (
    SELECT *, unnest([home, region]) AS family, unnest([false, true]) AS is_head FROM placed
),
families AS (
    SELECT
        *,
        bool_or(is_head) OVER family_lines AS has_head,
        CASE
            WHEN has_head THEN max(CASE WHEN is_head THEN terms END) OVER sector_lines = terms
            ELSE min(terms) OVER family_lines = max(terms) OVER family_lines
                AND min(region) OVER family_lines < max(region) OVER family_lines
        END AS has_nation,
        CASE
            WHEN has_head THEN max(CASE WHEN is_head THEN made END) OVER sector_lines
            WHEN bool_and(made IS NOT NULL) OVER sector_lines THEN sum(made) OVER sector_lines
        END AS nation_made,
        CASE
            WHEN has_head THEN max(CASE WHEN is_head THEN added END) OVER sector_lines
            WHEN bool_and(added IS NOT NULL) OVER sector_lines THEN sum(added) OVER sector_lines
        END AS nation_added,
        CASE
            WHEN has_head THEN max(CASE WHEN is_head THEN all_output * scale END) OVER family_lines
            WHEN bool_and(made IS NOT NULL) OVER family_lines THEN sum(made) OVER family_lines
        END AS all_made,
        CASE
            WHEN has_head
                THEN max(CASE WHEN is_head THEN all_value_added * scale END) OVER family_lines
            WHEN bool_and(added IS NOT NULL) OVER family_lines THEN sum(added) OVER family_lines
        END AS all_added
    FROM doubled
    WINDOW
        family_lines AS (PARTITION BY dataset, year, family),
        sector_lines AS (PARTITION BY dataset, year, family, sector)
)
SELECT
    dataset, region, region_name, region_name_local, parent, year, version,
    sector, sector_name, sector_name_local,
    output / nullif(all_output, 0) AS share_of_region,
    value_added / nullif(all_value_added, 0) AS value_added_share_of_region,
    CASE WHEN has_nation THEN made / nullif(nation_made, 0) END AS share_of_nation,
    CASE WHEN has_nation THEN share_of_region * all_made / nullif(nation_made, 0) END
        AS location_quotient,
    CASE WHEN has_nation THEN value_added_share_of_region * all_added / nullif(nation_added, 0) END
        AS value_added_location_quotient,
    CASE WHEN has_nation AND has_head THEN family WHEN has_nation THEN '(sum)' END AS nation
FROM families
WHERE NOT is_head;
