-- A token carries its client's generation, and is refused once that has risen. No reference to `clients`: the row
-- outlives a deleted client, so that its tokens do not come back with the next client of that id.
CREATE TABLE client_revocations (
    client_id text PRIMARY KEY,
    generation bigint NOT NULL
);
CALL announce_changes('client_revocations', 'clients', 'client_id');

-- Whoever may change clients may revoke their tokens, before operator-role.sql is run again too.
DO $$ DECLARE holder regrole; BEGIN
    FOR holder IN
        SELECT DISTINCT acl.grantee FROM pg_class c, aclexplode(c.relacl) acl
        WHERE c.oid = 'clients'::regclass AND acl.privilege_type = 'UPDATE' AND acl.grantee NOT IN (0, c.relowner)
    LOOP
        EXECUTE format('GRANT SELECT, INSERT, UPDATE ON client_revocations TO %s', holder);
        EXECUTE format('GRANT UPDATE (revoked_at) ON authorizations TO %s', holder);
    END LOOP;
END $$;

-- The session's `authenticated_at` as its last password change left it. What was approved earlier gets no tokens.
ALTER TABLE sessions ADD renewed_at timestamptz;

-- Of the built-in client's chains: whoever has the session's cookie is given this one. Earlier releases give out any.
ALTER TABLE authorizations ADD for_cookie boolean NOT NULL DEFAULT true;

-- The clients with whose tokens a credential was made. Revoking or disabling any of them ends it.
ALTER TABLE api_keys ADD client_ids text[] NOT NULL DEFAULT '{}';
ALTER TABLE devices ADD client_ids text[] NOT NULL DEFAULT '{}';
ALTER TABLE clients ADD client_ids text[] NOT NULL DEFAULT '{}';
CREATE INDEX api_keys_by_client ON api_keys USING gin (client_ids) WHERE client_ids <> '{}';
CREATE INDEX devices_by_client ON devices USING gin (client_ids) WHERE client_ids <> '{}';
CREATE INDEX clients_by_client ON clients USING gin (client_ids) WHERE client_ids <> '{}';

-- The operator's role cannot read keys. This ends them, and returns them with the devices that the caller must still end.
CREATE FUNCTION withdraw_client_credentials(client text, moment timestamptz)
RETURNS TABLE (credential text, id text, user_id text, workspace_id text, key_kind text)
LANGUAGE plpgsql SECURITY DEFINER AS $$
#variable_conflict use_column
BEGIN
    IF NOT has_table_privilege(coalesce(nullif(current_setting('role'), 'none'), session_user), 'clients', 'UPDATE') THEN
        RAISE insufficient_privilege USING MESSAGE = 'permission denied: revoking a client needs UPDATE on clients';
    END IF;
    RETURN QUERY
    SELECT 'device', d.id, d.user_id, d.workspace_id, NULL FROM devices d
    WHERE d.client_ids <> '{}' AND d.client_ids @> ARRAY[client] AND d.revoked_at IS NULL;
    RETURN QUERY
    UPDATE api_keys k SET revoked_at = moment
    WHERE k.client_ids <> '{}' AND k.client_ids @> ARRAY[client] AND k.revoked_at IS NULL
    RETURNING 'key'::text, k.id, k.user_id, k.workspace_id, k.kind;
END $$;

DO $$ BEGIN
    EXECUTE format('ALTER FUNCTION withdraw_client_credentials(text, timestamptz) SET search_path = %I, pg_temp', current_schema());
END $$;
