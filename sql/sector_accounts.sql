-- sector_accounts: Each sector's totals. A figure that the table cannot give is empty, not zero.
--   exports: Exports of the product with the sector's code, re-exports included.
--   imports: Imports of the product with the sector's code; empty if they are known only by user.
--   imported_inputs: The imports that the sector uses, in tables split by origin.
--   employment: Employment, where the table has that satellite.
-- @key dataset, region, year, sector
-- @references tables
CREATE VIEW sector_accounts_history AS
WITH axes AS (
    SELECT
        *,
        kind = 'symmetric' OR count(*) OVER (PARTITION BY dataset, region, year, entry_id, code) = 2
            AS is_product
    FROM _rows('sectors')
),
-- A cell counts for its column's sector, for its row's product, or for both.
shares AS (
    SELECT
        entry_id, dataset, region, year, value,
        CASE WHEN by_column THEN col_code ELSE row_code END AS code,
        CASE
            WHEN NOT by_column AND block IN ('exports', 'imports') AND row_code <> 'all' THEN block
            WHEN NOT by_column OR block IN ('final', 'exports', 'imports') THEN NULL
            WHEN block = 'satellite' AND split_part(row_code, '.', 1) = 'employment' THEN 'jobs'
            ELSE block
        END AS item,
        origin IN ('abroad', 'regions', 'outside') AS imported,
        by_column
    FROM _files('cells'), (VALUES (true), (false)) AS sides (by_column)
),
sums AS (
    SELECT
        entry_id, dataset, region, year, code,
        sum(value) FILTER (item = 'output') AS output,
        sum(value) FILTER (item = 'value_added') AS added,
        sum(value) FILTER (item IN ('intermediate', 'imported_inputs', 'product_taxes')) AS cost,
        sum(value) FILTER (item = 'imported_inputs') AS lumped,
        sum(value) FILTER (item = 'intermediate' AND imported) AS imported_flows,
        sum(value) FILTER (item = 'jobs') AS jobs,
        sum(value) FILTER (item = 'exports') AS exports,
        sum(value) FILTER (item = 'imports') AS listed_imports,
        sum(value) FILTER (imported AND NOT by_column) AS imported_use
    FROM shares
    WHERE item IS NOT NULL OR imported
    GROUP BY entry_id, dataset, region, year, code
),
-- A missing cell is zero in a block that the table has: 0 * max() is that zero, or empty.
filled AS (
    SELECT
        a.*,
        coalesce(s.output, 0 * max(s.output) OVER own) AS output,
        coalesce(s.added, 0 * max(s.added) OVER own) AS value_added,
        coalesce(s.cost, 0) AS cost,
        coalesce(s.lumped, 0) + coalesce(s.imported_flows, 0) AS imported_inputs,
        coalesce(s.jobs, 0 * max(s.jobs) OVER own) AS employment,
        coalesce(s.exports, 0 * max(s.exports) OVER own) AS exports,
        coalesce(
            s.listed_imports,
            0 * max(s.listed_imports) OVER own,
            CASE
                WHEN a.flows = 'split' AND max(s.lumped) OVER own IS NULL
                    THEN coalesce(s.imported_use, 0)
            END
        ) AS imports
    FROM axes AS a
    LEFT JOIN sums AS s USING (entry_id, dataset, region, year, code)
    WINDOW own AS (PARTITION BY a.dataset, a.region, a.year, a.entry_id)
)
SELECT
    dataset, region, region_name, region_name_local, parent, year, version,
    code AS sector, name AS sector_name, name_local AS sector_name_local, unit,
    output, value_added,
    CASE WHEN kind = 'accounts' THEN output - value_added ELSE cost END AS intermediate_cost,
    CASE WHEN is_product THEN exports END AS exports,
    CASE WHEN is_product THEN imports END AS imports,
    CASE WHEN flows = 'split' THEN imported_inputs END AS imported_inputs,
    employment,
    is_latest, commit_number, replaced_in
FROM filled
WHERE side = 'sector';
