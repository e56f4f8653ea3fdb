-- _sector_totals: Internal. Every version of sector_accounts. Each flag costs a pass over the cells.
--       Without with_costs, intermediate_cost and imported_inputs are not to be used; without
--       with_imports, imports.
CREATE MACRO _sector_totals(with_costs, with_imports) AS TABLE
WITH axes AS (
    SELECT
        *,
        -- In two lists of different length, a running number does not name the same thing.
        kind = 'symmetric' OR (
            count(*) OVER (PARTITION BY dataset, region, year, entry_id, code) = 2
            AND (
                count(*) FILTER (side = 'sector') OVER one_table * 2 = count(*) OVER one_table
                OR NOT bool_and(coalesce(try_cast(code AS INTEGER) = position, false)) OVER one_table
            )
        ) AS is_product
    FROM _rows('sectors')
    LEFT JOIN _facts() USING (entry_id)
    WINDOW one_table AS (PARTITION BY dataset, region, year, entry_id)
),
-- A cell counts for its column's sector, for its row's product, or for both. Nearly all cells are
-- intermediate or imported, and those are added up before anything else is asked of them.
-- A withheld cell must make its sums unknown, and NULL would be passed over.
shares AS (
    SELECT
        entry_id, dataset, region, year, col_code AS code, 'intermediate' AS item,
        origin IN ('abroad', 'regions', 'outside') AS imported,
        sum(coalesce(value, 'nan'::DOUBLE)) AS value
    FROM _files('cells')
    WHERE with_costs AND block = 'intermediate'
    GROUP BY entry_id, dataset, region, year, col_code, imported
    UNION ALL
    SELECT
        entry_id, dataset, region, year, row_code, 'imported use', true,
        sum(coalesce(value, 'nan'::DOUBLE))
    FROM _files('cells')
    WHERE with_imports AND origin IN ('abroad', 'regions', 'outside')
    GROUP BY entry_id, dataset, region, year, row_code
    UNION ALL
    SELECT
        entry_id, dataset, region, year,
        CASE WHEN block IN ('exports', 'imports') THEN row_code ELSE col_code END,
        CASE
            WHEN block IN ('exports', 'imports') AND row_code = 'all' THEN NULL
            WHEN block = 'satellite' AND lower(row_code) = 'employment' THEN 'jobs'
            WHEN block = 'satellite' AND row_code ILIKE 'employment.%' THEN 'some jobs'
            ELSE block
        END,
        false, coalesce(value, 'nan'::DOUBLE)
    FROM _files('cells')
    WHERE block NOT IN ('intermediate', 'final', 'valuation', 'supply')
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
        sum(value) FILTER (item = 'some jobs') AS some_jobs,
        sum(value) FILTER (item = 'exports') AS exports,
        sum(value) FILTER (item = 'imports') AS listed_imports,
        sum(value) FILTER (item = 'imported use') AS imported_use
    FROM shares
    GROUP BY entry_id, dataset, region, year, code
),
-- A cell that is not stored is zero in a block that the table has.
filled AS (
    SELECT
        a.*,
        CASE WHEN count(s.output) OVER one_table > 0 THEN coalesce(s.output, 0) END AS output,
        CASE WHEN count(s.added) OVER one_table > 0 THEN coalesce(s.added, 0) END AS value_added,
        coalesce(s.cost, 0) AS cost,
        coalesce(s.lumped, 0) + coalesce(s.imported_flows, 0) AS imported_inputs,
        -- Refinements such as employment.women are added only if the whole is not given.
        CASE
            WHEN count(s.jobs) OVER one_table > 0 THEN coalesce(s.jobs, 0)
            WHEN count(s.some_jobs) OVER one_table > 0 THEN coalesce(s.some_jobs, 0)
        END AS employment,
        CASE WHEN count(s.exports) OVER one_table > 0 THEN coalesce(s.exports, 0) END AS exports,
        coalesce(
            s.listed_imports,
            CASE WHEN count(s.listed_imports) OVER one_table > 0 THEN 0 END,
            CASE
                WHEN a.flows = 'split' AND max(s.lumped) OVER one_table IS NULL
                    THEN coalesce(s.imported_use, 0)
            END
        ) AS imports
    FROM axes AS a
    LEFT JOIN sums AS s USING (entry_id, dataset, region, year, code)
    WINDOW one_table AS (PARTITION BY a.dataset, a.region, a.year, a.entry_id)
)
SELECT
    dataset, region, region_name, region_name_local, parent, year, version,
    code AS sector, name AS sector_name, name_local AS sector_name_local, unit,
    nullif(output, 'nan'::DOUBLE) AS output,
    nullif(value_added, 'nan'::DOUBLE) AS value_added,
    nullif(CASE WHEN kind = 'accounts' THEN output - value_added ELSE cost END, 'nan'::DOUBLE)
        AS intermediate_cost,
    CASE WHEN is_product THEN nullif(exports, 'nan'::DOUBLE) END AS exports,
    CASE WHEN is_product THEN nullif(imports, 'nan'::DOUBLE) END AS imports,
    CASE WHEN flows = 'split' THEN imported_inputs END AS imported_inputs,
    nullif(employment, 'nan'::DOUBLE) AS employment,
    employment_unit, valuation, prices, coalesce(detail, 'published') AS detail,
    is_latest, commit_number, replaced_in
FROM filled
LEFT JOIN _details() ON detail_entry = entry_id AND detail_sector = code
WHERE side = 'sector';
