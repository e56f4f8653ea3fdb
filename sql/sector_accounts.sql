-- sector_accounts: Each sector's totals. A figure that is withheld, or that the table cannot give,
--       is empty, not zero.
--   exports: Exports of the product with the sector's code, re-exports included.
--   imports: Imports of the product with the sector's code; empty if they are known only by user.
--   imported_inputs: The imports that the sector uses, in tables split by origin.
--   employment: Employment, where the table has that satellite.
--   detail: How far the sector's size is the region's own: published, filled (withheld, and
--       estimated), spread (a part of a coarser line) or doubtful (by the map of sectors).
-- @key dataset, region, year, sector
-- @references tables
CREATE VIEW sector_accounts_history AS
SELECT * FROM _sector_totals(true, true);
