-- What the operator may do in the database, and nothing else: no password, factor, cookie, token or link.
--
--   psql "$OWNER_DATABASE_URL" --set role=keystead_operator --set ON_ERROR_STOP=1 --file operator-role.sql
--
-- Run it as the owner of the tables, after `keystead migrate`, and again after each upgrade. The role must exist.
-- A table that is not named here stays closed to it.
BEGIN;
REVOKE ALL ON ALL TABLES IN SCHEMA public FROM :"role";
GRANT USAGE ON SCHEMA public TO :"role";
GRANT SELECT ON _sqlx_migrations TO :"role";

-- What resources declare.
GRANT SELECT, INSERT, UPDATE, DELETE ON
    declarations, key_rings, signing_keys, former_token_lifetimes, clients, client_secrets, cluster_issuers,
    workspace_domains, nodes, members, invited_members, saml_keys
TO :"role";
GRANT SELECT, INSERT, UPDATE ON vault, workspaces, providers, modules, assignments TO :"role";
GRANT SELECT ON provider_health TO :"role";
GRANT INSERT ON events, assignment_history TO :"role";

-- To hear of "Rotate now".
GRANT SELECT ON rotation_requests TO :"role";

-- To find declared members, and to report seats and usage.
GRANT SELECT (id, email, email_verified_at) ON users TO :"role";
GRANT SELECT ON seats, usage_totals, meters TO :"role";

-- To suspend a workspace, and to keep a key published while its tokens live.
GRANT SELECT (id, user_id, confined_to, ended_at), UPDATE (ended_at) ON sessions TO :"role";
GRANT SELECT (session_id, client_id, workspace_id, rotated_at, revoked_at) ON authorizations TO :"role";
GRANT SELECT (id, user_id, workspace_id, revoked_at), UPDATE (revoked_at, trusted) ON devices TO :"role";
GRANT SELECT (device_id, revoked_at), UPDATE (revoked_at) ON device_certificates TO :"role";
GRANT SELECT ON device_sessions TO :"role";
GRANT INSERT ON logout_notices TO :"role";

-- To revoke a client's tokens.
GRANT SELECT, INSERT, UPDATE ON client_revocations TO :"role";
GRANT UPDATE (revoked_at) ON authorizations TO :"role";
COMMIT;
