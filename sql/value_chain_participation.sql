-- value_chain_participation: How far each region's exports are part of value chains, and where in
--       them it stands, by year. Shares are of gross exports, from 0 to 1.
--   gross_exports: Sales to all other regions, and abroad.
--   backward_participation: The imported content of exports.
--   forward_participation: The exporter's value added that its importers export again.
--   domestic_share: The share of domestic value added.
--   backward_share: The share of backward participation.
--   forward_share: The share of forward participation.
--   participation_share: Both together: what crosses more than one border.
--   position: ln(1 + forward_share) - ln(1 + backward_share). Above 0 is upstream.
-- @key dataset, region, year
-- @references tables
CREATE VIEW value_chain_participation AS
WITH totals AS (
    SELECT
        dataset, region, region_name, region_name_local, year, version, unit,
        sum(gross_exports) AS gross_exports,
        sum(domestic_value_added) AS domestic_value_added,
        sum(backward_participation) AS backward_participation,
        sum(forward_participation) AS forward_participation
    FROM value_chains
    GROUP BY ALL
),
divided AS (
    SELECT
        *,
        domestic_value_added / nullif(gross_exports, 0) AS domestic_share,
        backward_participation / nullif(gross_exports, 0) AS backward_share,
        forward_participation / nullif(gross_exports, 0) AS forward_share
    FROM totals
)
SELECT
    *,
    backward_share + forward_share AS participation_share,
    CASE WHEN least(forward_share, backward_share) > -1
        THEN ln(1 + forward_share) - ln(1 + backward_share)
    END AS position
FROM divided;
