-- attachments: The maps, masks, demands and known cells that parameters name by digest.
--   digest: The digest, as it stands in the parameters.
--   content: The rows, as JSON.
--   commit_number: The first commit that used it.
CREATE VIEW attachments AS
SELECT digest, any_value(content) AS content, min(commit_number) AS commit_number
FROM _files('attachments')
WHERE _require_home() AND _require_chain()
GROUP BY digest;
