-- nation_accounts: Sector totals summed over the regions of each parent, one row a unit. A sum that
--       would lack a region's figure is empty.
--   region: The parent's code.
--   regions: How many regions were added.
--   employment: Employment.
CREATE VIEW nation_accounts AS
SELECT
    dataset, parent AS region, year, sector,
    any_value(sector_name) AS sector_name, any_value(sector_name_local) AS sector_name_local, unit,
    CASE WHEN count(output) = count(*) THEN sum(output) END AS output,
    CASE WHEN count(value_added) = count(*) THEN sum(value_added) END AS value_added,
    CASE WHEN count(intermediate_cost) = count(*) THEN sum(intermediate_cost) END AS intermediate_cost,
    CASE WHEN count(employment) = count(*) THEN sum(employment) END AS employment,
    count(*) AS regions
FROM sector_accounts
WHERE parent IS NOT NULL
GROUP BY dataset, parent, year, sector, unit;
