-- _estimates: Internal. How each estimated table was made, and as JSON the share of each product's
--       exports to outside that goes abroad.
-- @stores table_estimates: method, abroad_basis, abroad_shares VARCHAR; knows_imports INTEGER;
--       unsupported_share DOUBLE
CREATE MACRO _estimates() AS TABLE
SELECT entry_id, method, abroad_basis, abroad_shares, knows_imports, unsupported_share
FROM _files('table_estimates');
