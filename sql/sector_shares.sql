-- sector_shares: Shares and location quotients. The nation is the sum of the dataset's regions with
--       the same parent and year; if their units differ, figures across regions are empty.
--   share_of_region: The sector's share of the region's output.
--   value_added_share_of_region: The sector's share of the region's value added.
--   share_of_nation: The region's share of the sector's output in the nation.
--   location_quotient: The sector's share of the region's output, over its share of the nation's.
--   value_added_location_quotient: The same by value added.
CREATE VIEW sector_shares AS
SELECT
    dataset, region, region_name, region_name_local, parent, year, version,
    sector, sector_name, sector_name_local,
    output / nullif(sum(output) OVER own, 0) AS share_of_region,
    value_added / nullif(sum(value_added) OVER own, 0) AS value_added_share_of_region,
    one_unit * output / nullif(sum(output) OVER peers, 0) AS share_of_nation,
    one_unit * share_of_region * sum(output) OVER nation / nullif(sum(output) OVER peers, 0)
        AS location_quotient,
    one_unit * value_added_share_of_region * sum(value_added) OVER nation
        / nullif(sum(value_added) OVER peers, 0) AS value_added_location_quotient
FROM (
    SELECT
        *,
        CASE
            WHEN count(DISTINCT coalesce(unit, '')) OVER (PARTITION BY dataset, parent, year) = 1
                THEN 1
        END AS one_unit
    FROM sector_accounts
)
WINDOW
    own AS (PARTITION BY dataset, region, year),
    peers AS (PARTITION BY dataset, parent, year, sector),
    nation AS (PARTITION BY dataset, parent, year);
